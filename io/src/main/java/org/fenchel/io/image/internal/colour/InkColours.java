package org.fenchel.io.image.internal.colour;

import java.awt.color.CMMException;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.color.ProfileDataException;
import java.awt.image.ColorConvertOp;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Metadata;
import org.jspecify.annotations.Nullable;

/**
 * Amounts of cyan, magenta, yellow and black ink. They become sRGB through the file's profile, and
 * without one by R = (1 − C)(1 − K) and likewise, as in web browsers.
 */
public final class InkColours implements Colours {
  private static final double FULL = 0xffff;

  private final @Nullable ColorConvertOp toRgb;

  private InkColours(@Nullable ColorConvertOp toRgb) {
    this.toRgb = toRgb;
  }

  public static InkColours of(Metadata metadata, List<String> warnings) {
    if (metadata.hasProfileFor("CMYK")) {
      try {
        ICC_Profile[] profiles = {
          ICC_Profile.getInstance(metadata.profile()), ICC_Profile.getInstance(ColorSpace.CS_sRGB)
        };
        ColorConvertOp toRgb = new ColorConvertOp(profiles, null);
        // A profile's tables are parsed only when first used.
        toRgb.filter(line(1, 4), line(1, 3));
        warnings.add("The CMYK pixels were converted to sRGB through their colour profile.");
        return new InkColours(toRgb);
      } catch (IllegalArgumentException | CMMException | ProfileDataException e) {
        warnings.add("The colour profile is damaged, and is left out.");
      }
    }
    warnings.add("The CMYK pixels were converted to RGB without a colour profile.");
    return new InkColours(null);
  }

  @Override
  public int bands() {
    return 4;
  }

  @Override
  public int channels() {
    return 3;
  }

  @Override
  public void put(
      double[] row, int stride, double white, int x, int y, int count, Colours.Target planes)
      throws InputException {
    if (toRgb == null) {
      for (int pixel = 0; pixel < count * stride; pixel += stride) {
        for (int c = 0; c < 3; c++) {
          row[pixel + c] = Math.rint((white - row[pixel + c]) * (white - row[pixel + 3]) / white);
        }
      }
    } else {
      int[] samples = new int[4 * count];
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (int) Math.rint(row[i / 4 * stride + i % 4] * FULL / white);
      }
      WritableRaster inks = line(count, 4);
      inks.setPixels(0, 0, count, 1, samples);
      toRgb.filter(inks, line(count, 3)).getPixels(0, 0, count, 1, samples);
      for (int i = 0; i < 3 * count; i++) {
        row[i / 3 * stride + i % 3] = Math.rint(samples[i] * white / FULL);
      }
    }
    for (int c = 0; c < 3; c++) {
      planes.put(c, x, y, count, row, c, stride, white);
    }
  }

  private static WritableRaster line(int width, int bands) {
    return Raster.createInterleavedRaster(DataBuffer.TYPE_USHORT, width, 1, bands, null);
  }
}
