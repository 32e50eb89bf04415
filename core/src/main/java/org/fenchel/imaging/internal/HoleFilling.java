package org.fenchel.imaging.internal;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.PixelTerms;

/** Gives values to the missing pixels of an image, which are NaN. */
public final class HoleFilling {
  private static final PixelFit KNOWN = PixelFit.of(PixelLoss.EXACT).withHoles();

  private HoleFilling() {}

  /**
   * Returns a first guess in a site, by pull and push (Gortler and others, 1996). The image is
   * halved until it has no holes, each coarse pixel being the mean of the known ones beneath it. A
   * hole then takes the value above it.
   *
   * @param fallback for a channel with no known pixel
   */
  public static Tensor guess(Tensor image, double fallback, Site site) {
    Tensor guess = site.zerosLike(image);
    for (int channel = 0; channel < image.blocks().size(); channel++) {
      Dense plane = Dense.blocksOf(image).get(channel).toHost();
      Dense.blocksOf(guess).get(channel).setOnHost(smooth -> smooth(plane, fallback, smooth));
    }
    PixelTerms.prox(KNOWN, 0, site.place(image), guess, guess);
    return guess;
  }

  /** Sets every pixel of {@code out} to the value above it. */
  private static void smooth(Dense fine, double fallback, Dense out) {
    Shape shape = fine.shape();
    if (shape.size() == 1) {
      out.set(0, fallback);
      return;
    }
    Deadline.poll(8L * shape.size());
    Dense coarse = halved(fine, out.precision());
    if (Double.isNaN(coarse.sum())) {
      Dense filled = Dense.onHost(coarse.shape(), coarse.precision());
      smooth(coarse, fallback, filled);
      PixelTerms.prox(KNOWN, 0, coarse, filled, filled);
      coarse = filled;
    }
    int height = shape.extent(shape.rank() - 2);
    double[] line = new double[shape.extent(shape.rank() - 1)];
    for (int row = 0; row < shape.size() / line.length; row++) {
      if (row % height % 2 == 0) {
        int above = row / height / 2 * ((height + 1) / 2) + row % height / 2;
        push(coarse, above * ((line.length + 1) / 2), line);
      }
      out.set(row * line.length, line);
    }
  }

  private static Dense halved(Dense fine, Precision precision) {
    Shape shape = fine.shape();
    Dense coarse =
        Dense.onHost(
            Shape.of(NdIndex.perAxis(shape, axis -> (shape.extent(axis) + 1) / 2)), precision);
    int width = shape.extent(shape.rank() - 1);
    int height = shape.extent(shape.rank() - 2);
    int slices = shape.size() / width / height;
    int halfHeight = (height + 1) / 2;
    double[] sums = new double[(width + 1) / 2];
    int[] counts = new int[sums.length];
    for (int row = 0; row < coarse.length() / sums.length; row++) {
      int first = row / halfHeight * 2;
      int top = row % halfHeight * 2;
      for (int slice = first; slice < Math.min(slices, first + 2); slice++) {
        for (int y = top; y < Math.min(height, top + 2); y++) {
          pull(fine, (slice * height + y) * width, width, sums, counts);
        }
      }
      for (int x = 0; x < sums.length; x++) {
        sums[x] /= counts[x];
      }
      coarse.set(row * sums.length, sums);
      Arrays.fill(sums, 0);
      Arrays.fill(counts, 0);
    }
    return coarse;
  }

  private static void pull(Dense fine, int start, int width, double[] sums, int[] counts) {
    for (int x = 0; x < width; x++) {
      double pixel = fine.get(start + x);
      boolean known = !Double.isNaN(pixel);
      sums[x / 2] += known ? pixel : 0;
      counts[x / 2] += known ? 1 : 0;
    }
  }

  private static void push(Dense coarse, int from, double[] line) {
    for (int x = 0; x < line.length; x++) {
      line[x] = coarse.get(from + x / 2);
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
