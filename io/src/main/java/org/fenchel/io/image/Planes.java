package org.fenchel.io.image;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/** The upright planes of an image that is being read, filled from rows in their stored order. */
final class Planes {
  private final Path file;
  private final Orientation orientation;
  private final int width;
  private final int height;
  private final List<Dense> planes = new ArrayList<>();

  Planes(
      Path file,
      int storedWidth,
      int storedHeight,
      int count,
      Precision precision,
      Orientation orientation) {
    this.file = file;
    this.orientation = orientation;
    this.width = orientation.transposes() ? storedHeight : storedWidth;
    this.height = orientation.transposes() ? storedWidth : storedHeight;
    for (int i = 0; i < count; i++) {
      planes.add(Dense.onHost(Shape.of(height, width), precision));
    }
  }

  /**
   * Stores {@code count} pixels of one plane, from (x, y) along a stored row. Pixel i is {@code
   * samples[first + i·stride] / white}.
   *
   * @throws InputException if one is NaN or infinite
   */
  void put(
      int plane, int x, int y, int count, double[] samples, int first, int stride, double white)
      throws InputException {
    Dense target = planes.get(plane);
    int start = orientation.index(x, y, width, height);
    int step = orientation.step(width);
    for (int i = 0; i < count; i++) {
      double sample = samples[first + i * stride];
      if (!Double.isFinite(sample)) {
        throw notFinite(sample, start + i * step);
      }
    }
    if (target.precision() == Precision.F64) {
      double[] values = target.doubles();
      for (int i = 0; i < count; i++) {
        values[start + i * step] = samples[first + i * stride] / white;
      }
    } else {
      float[] values = target.floats();
      for (int i = 0; i < count; i++) {
        values[start + i * step] = (float) (samples[first + i * stride] / white);
      }
    }
  }

  Dense plane(int index) {
    return planes.get(index);
  }

  /** Returns the first planes as the blocks of one tensor. */
  Tensor first(int count) {
    return Tensor.ofBlocks(planes.subList(0, count));
  }

  /** Names a pixel in a message. */
  static String place(int index, int width) {
    return "the pixel at row " + index / width + ", column " + index % width + " (counted from 0)";
  }

  private InputException notFinite(double sample, int index) {
    return new InputException(
        file,
        place(index, width)
            + (Double.isNaN(sample)
                ? " is NaN. To fill in missing pixels, use inpaint."
                : " is infinite."));
  }
}
