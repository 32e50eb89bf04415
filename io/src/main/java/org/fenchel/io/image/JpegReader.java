package org.fenchel.io.image;

import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Decoder;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.JdkCodecs;
import org.fenchel.io.image.internal.JpegSegments;
import org.fenchel.io.image.internal.MemoryInput;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.colour.Colours;
import org.fenchel.io.image.internal.colour.DirectColours;
import org.fenchel.io.image.internal.colour.InkColours;

/** Reads baseline and progressive JPEG in grey, colour, CMYK or YCCK. */
final class JpegReader {
  private static final String CORRUPT = "Corrupt JPEG data: ";
  private static final String SURPLUS = " extraneous bytes before marker 0xd9";
  private static final int MAX_STRAY_BYTES = 8;

  private JpegReader() {}

  /**
   * Decodes a file, and overwrites its bytes.
   *
   * @param whole whether there must be room for the planes of the whole image too
   */
  static StoredImage read(Path file, byte[] bytes, boolean whole) throws IOException {
    List<String> warnings = new ArrayList<>();
    JpegSegments segments = new JpegSegments(file, bytes, warnings);
    JpegSegments.Frame frame = segments.frame();
    int bands = frame.components();
    if (bands != 1 && bands != 3 && bands != 4) {
      throw new InputException(
          file, "the JPEG has " + bands + " components, so it is not grey, colour or CMYK.");
    }
    if ((long) frame.width() * frame.height()
        > segments.scanBytes() * ImageLimits.MAX_JPEG_PIXELS_PER_BYTE) {
      throw ImageLimits.moreThanTheFileHolds(file, frame.width(), frame.height());
    }
    boolean inks = bands == 4;
    Metadata metadata = segments.metadata();
    Colours colours = inks ? InkColours.of(metadata, warnings) : new DirectColours(bands);
    BandLayout layout =
        new BandLayout(SampleType.UINT8, 8, bands, colours, BandLayout.AlphaBand.NONE);
    layout.checkSize(file, frame.width(), frame.height(), whole);

    Decoder decoder = new Decoder(file, ImageFormat.JPEG);
    Raster raster =
        decoder.decode(
            JdkCodecs.reader(ImageFormat.JPEG),
            new MemoryInput(bytes, segments.keptBytes()),
            inks ? Decoder.Output.RASTER : Decoder.Output.IMAGE);
    for (String warning : decoder.warnings()) {
      if (!isPadding(warning, bytes, segments.keptBytes() - 2)) {
        throw decoder.damaged(warning);
      }
      warnings.add("The JPEG has unused bytes after its pixels. Check that it looks right.");
    }
    if (inks) {
      toInks((WritableRaster) raster, segments.isYcck());
      metadata = metadata.withoutProfile();
    }
    return new StoredRaster(raster, layout, segments.orientation(), metadata, warnings);
  }

  /**
   * Some cameras leave a few bytes, or a run of zeros, before the end marker. Any other surplus
   * means that the decoder lost its place.
   */
  private static boolean isPadding(String warning, byte[] bytes, int end) {
    if (!warning.startsWith(CORRUPT) || !warning.endsWith(SURPLUS)) {
      return false;
    }
    long surplus =
        Long.parseLong(warning, CORRUPT.length(), warning.length() - SURPLUS.length(), 10);
    int zeros = 0;
    while (bytes[end - 1 - zeros] == 0) {
      zeros++;
    }
    return surplus - zeros <= MAX_STRAY_BYTES;
  }

  /**
   * Undoes Adobe's conventions, which all writers follow: CMYK is stored inverted, and YCCK codes
   * the first three inks as JFIF codes red, green and blue.
   */
  private static void toInks(WritableRaster raster, boolean ycck) {
    int width = raster.getWidth();
    int[] row = new int[4 * width];
    for (int y = 0; y < raster.getHeight(); y++) {
      raster.getPixels(0, y, width, 1, row);
      for (int i = 0; i < row.length; i += 4) {
        if (ycck) {
          int luma = row[i];
          int cb = row[i + 1] - 128;
          int cr = row[i + 2] - 128;
          row[i] = toByte(luma + 1.402 * cr);
          row[i + 1] = toByte(luma - 0.344136 * cb - 0.714136 * cr);
          row[i + 2] = toByte(luma + 1.772 * cb);
        }
        for (int inverted = ycck ? 3 : 0; inverted < 4; inverted++) {
          row[i + inverted] = 255 - row[i + inverted];
        }
      }
      raster.setPixels(0, y, width, 1, row);
    }
  }

  private static int toByte(double value) {
    return Math.max(0, Math.min(255, (int) (value + 0.5)));
  }
}
