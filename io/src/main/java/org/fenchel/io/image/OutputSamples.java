package org.fenchel.io.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.image.internal.SampleWriter;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * The samples of an image as a file stores them: interleaved, scaled, rounded and clipped. They go
 * to a writer in short runs, in row-major order, and what is lost on the way is counted.
 */
final class OutputSamples {
  /** The most pixels in a run. */
  static final int RUN = 1 << 12;

  private final ImageHeader image;
  private final ImageFormat format;
  private final SampleType type;
  private final int bands;
  private final boolean divideByAlpha;
  private final double lowest;
  private final double highest;
  private final double[] run;
  private long clipped;
  private boolean droppedAlpha;

  OutputSamples(ImageHeader image, ImageFormat format, SampleType type) {
    this.image = image;
    this.format = format;
    this.type = type;
    this.bands = bands(image, format);
    this.divideByAlpha =
        image.alpha() == BandLayout.AlphaBand.PREMULTIPLIED && format == ImageFormat.PNG;
    if (type.isFloat()) {
      this.highest = type == SampleType.FLOAT32 ? Float.MAX_VALUE : Double.MAX_VALUE;
      this.lowest = -highest;
    } else {
      this.highest = type.white();
      this.lowest = type.isSignedInteger() ? -highest - 1 : 0;
    }
    this.run = new double[RUN * bands];
  }

  /** Returns the number of samples per pixel, with alpha last if the format has it. */
  static int bands(ImageHeader image, ImageFormat format) {
    return format == ImageFormat.PNG || format == ImageFormat.TIFF
        ? image.planes()
        : image.channels();
  }

  /** Writes {@code count} pixels of the channels from an index on, with alpha from its start. */
  void write(List<Dense> colours, int from, int count, @Nullable Dense alpha, SampleWriter writer)
      throws IOException {
    int done = 0;
    while (done < count) {
      int pixels = Math.min(RUN, count - done);
      for (int band = 0; band < colours.size(); band++) {
        gather(colours.get(band), from + done, band, pixels);
      }
      if (alpha != null && bands > colours.size()) {
        gather(alpha, done, colours.size(), pixels);
      } else if (alpha != null) {
        for (int i = 0; i < pixels; i++) {
          droppedAlpha |= alpha.get(done + i) < 1;
        }
      }
      if (divideByAlpha) {
        undoPremultiplication(pixels * bands);
      }
      quantise(pixels * bands);
      writer.write(run, pixels * bands);
      done += pixels;
    }
  }

  /** Returns what was lost, once all pixels are written. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (clipped > 0) {
      warnings.add(
          clipped
              + (clipped == 1 ? " sample was" : " samples were")
              + " clipped to the range "
              + (type.isFloat() ? "" : type.isSignedInteger() ? "-1 to 1 " : "0 to 1 ")
              + "of the "
              + type.description()
              + " output. Write .npy to keep every value.");
    }
    if (format != ImageFormat.NPY && type.bits() < image.sampleType().bits()) {
      warnings.add(
          "The "
              + image.sampleType().description()
              + " samples were reduced to "
              + type.bits()
              + " bits, the most that "
              + format
              + " holds. Write .tif or .npy to keep their depth.");
    }
    if (droppedAlpha) {
      warnings.add(
          "The alpha channel was dropped, because "
              + format
              + " output has none. Write .png or .tif to keep it.");
    }
    return warnings;
  }

  private void gather(Dense plane, int from, int band, int pixels) {
    int start = plane.offset() + from;
    if (plane.precision() == Precision.F64) {
      double[] values = plane.doubles();
      for (int i = 0; i < pixels; i++) {
        run[band + i * bands] = values[start + i];
      }
    } else {
      float[] values = plane.floats();
      for (int i = 0; i < pixels; i++) {
        run[band + i * bands] = values[start + i];
      }
    }
  }

  private void undoPremultiplication(int count) {
    int colours = bands - 1;
    for (int pixel = 0; pixel < count; pixel += colours + 1) {
      double opacity = run[pixel + colours];
      for (int c = 0; c < colours; c++) {
        run[pixel + c] = opacity > 0 ? run[pixel + c] / opacity : 0;
      }
    }
  }

  private void quantise(int count) {
    boolean integer = !type.isFloat();
    for (int i = 0; i < count; i++) {
      double stored = integer ? Math.rint(run[i] * highest) : run[i];
      if (stored < lowest || stored > highest) {
        stored = stored < lowest ? lowest : highest;
        clipped++;
      }
      run[i] = stored;
    }
  }
}
