package org.fenchel.imaging.internal;

import java.util.Arrays;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;

/** Gives values to the missing pixels of an image, which are NaN. */
public final class HoleFilling {
  private HoleFilling() {}

  /**
   * Makes a first guess by pull and push (Gortler and others, 1996). The image is halved until it
   * has no holes, each coarse pixel being the mean of the known ones beneath it. A hole then takes
   * the value above it.
   *
   * @param fallback for a channel with no known pixel
   */
  public static void fill(Tensor image, double fallback) {
    for (Dense block : Dense.blocksOf(image)) {
      block.editOnHost(plane -> fill(plane, fallback));
    }
  }

  private static void fill(Dense fine, double fallback) {
    Shape shape = fine.shape();
    if (!Double.isNaN(fine.sum())) {
      return;
    }
    if (shape.size() == 1) {
      fine.set(0, fallback);
      return;
    }
    Deadline.poll(8L * shape.size());
    Dense coarse =
        Dense.onHost(
            Shape.of(NdIndex.perAxis(shape, axis -> (shape.extent(axis) + 1) / 2)),
            fine.precision());
    int width = shape.extent(shape.rank() - 1);
    int height = shape.extent(shape.rank() - 2);
    int slices = shape.size() / width / height;
    int half = (width + 1) / 2;
    int halfHeight = (height + 1) / 2;
    double[] sums = new double[half];
    int[] counts = new int[half];
    for (int row = 0; row < coarse.length() / half; row++) {
      for (int slice = row / halfHeight * 2;
          slice < Math.min(slices, row / halfHeight * 2 + 2);
          slice++) {
        for (int y = row % halfHeight * 2; y < Math.min(height, row % halfHeight * 2 + 2); y++) {
          pull(fine, (slice * height + y) * width, width, sums, counts);
        }
      }
      for (int x = 0; x < half; x++) {
        coarse.set(row * half + x, sums[x] / counts[x]);
      }
      Arrays.fill(sums, 0);
      Arrays.fill(counts, 0);
    }
    fill(coarse, fallback);
    for (int row = 0; row < slices * height; row++) {
      push(
          coarse,
          (row / height / 2 * halfHeight + row % height / 2) * half,
          fine,
          row * width,
          width);
    }
  }

  private static void pull(Dense fine, int start, int width, double[] sums, int[] counts) {
    for (int x = 0; x < width; x++) {
      double pixel = fine.get(start + x);
      boolean known = !Double.isNaN(pixel);
      sums[x / 2] += known ? pixel : 0;
      counts[x / 2] += known ? 1 : 0;
    }
  }

  private static void push(Dense coarse, int from, Dense fine, int start, int width) {
    for (int x = 0; x < width; x++) {
      if (Double.isNaN(fine.get(start + x))) {
        fine.set(start + x, coarse.get(from + x / 2));
      }
    }
  }

  /**
   * Returns the known pixels exactly as they are, with an estimate's in the holes. Both are on the
   * host.
   *
   * @param inPlace whether to fill the image itself, and not a copy
   */
  public static Tensor from(Tensor estimate, Tensor image, boolean inPlace) {
    Tensor filled = inPlace ? image : image.copy(image.precision());
    for (int channel = 0; channel < filled.blocks().size(); channel++) {
      Dense plane = Dense.blocksOf(filled).get(channel);
      Dense values = Dense.blocksOf(estimate).get(channel);
      for (int i = 0, n = plane.length(); i < n; i++) {
        if (Double.isNaN(plane.get(i))) {
          plane.set(i, values.get(i));
        }
      }
    }
    return filled;
  }
}
