package org.fenchel.io.image;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;

/**
 * The samples of an image as a file stores them: interleaved, scaled, rounded and clipped. They
 * come in short runs, in row-major order, and what is lost on the way is counted.
 */
final class OutputSamples {
  private static final int RUN = 1 << 12;

  private final Image image;
  private final ImageFormat format;
  private final SampleType type;
  private final List<Dense> planes;
  private final boolean divideByAlpha;
  private final double lowest;
  private final double highest;
  private final double[] run;
  private int position;
  private long clipped;

  OutputSamples(Image image, ImageFormat format, SampleType type) {
    this.image = image;
    this.format = format;
    this.type = type;
    this.planes = new ArrayList<>(Dense.blocksOf(image.pixels()));
    Alpha alpha = image.alpha();
    if (alpha != null && (format == ImageFormat.PNG || format == ImageFormat.TIFF)) {
      planes.add(alpha.plane());
    }
    this.divideByAlpha = alpha != null && alpha.premultiplied() && format == ImageFormat.PNG;
    if (type.isFloat()) {
      this.highest = type == SampleType.FLOAT32 ? Float.MAX_VALUE : Double.MAX_VALUE;
      this.lowest = -highest;
    } else {
      this.highest = type.white();
      this.lowest = type.isSignedInteger() ? -highest - 1 : 0;
    }
    this.run = new double[RUN * planes.size()];
  }

  /** Returns the number of samples per pixel, with alpha last if it is written. */
  int bands() {
    return planes.size();
  }

  /** Returns the array that {@link #next} fills. */
  double[] run() {
    return run;
  }

  /** Prepares the next run and returns its number of samples, which is 0 at the end. */
  int next() {
    int pixels = Math.min(RUN, planes.get(0).length() - position);
    for (int band = 0; band < bands(); band++) {
      gather(band, pixels);
    }
    position += pixels;
    int count = pixels * bands();
    if (divideByAlpha) {
      undoPremultiplication(count);
    }
    quantise(count);
    return count;
  }

  /** Returns what was lost, once all runs are taken. */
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
    Alpha alpha = image.alpha();
    if (alpha != null && bands() == image.channels() && !alpha.isOpaque()) {
      warnings.add(
          "The alpha channel was dropped, because "
              + format
              + " output has none. Write .png or .tif to keep it.");
    }
    return warnings;
  }

  private void gather(int band, int pixels) {
    Dense plane = planes.get(band);
    int start = plane.offset() + position;
    int bands = bands();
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
    int colours = bands() - 1;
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
