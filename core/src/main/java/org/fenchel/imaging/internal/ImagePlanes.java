package org.fenchel.imaging.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;

/** What this package asks of an image: equal planes of finite pixels. */
public final class ImagePlanes {
  private static final int SAMPLED_PIXELS = 1 << 14;

  /** One pixel in so many may be an outlier. */
  private static final int FEW = 500;

  private static final int SAMPLED_SLICES = 4;

  private ImagePlanes() {}

  public static void check(Tensor image) {
    if (image.shape().rank() < 2 || image.shape().rank() > 3 || image.size() == 0) {
      throw new IllegalArgumentException(
          "An image has one block per channel, of height x width or depth x height x width pixels, unlike "
              + image
              + ". Join colour planes with Tensor.ofBlocks.");
    }
  }

  /** Returns a function of each pixel, in order, as a new {@code f64} image. */
  public static Tensor map(Tensor image, DoubleUnaryOperator function) {
    return Blocks.map(
        image,
        plane -> {
          Deadline.poll(4L * plane.length());
          double[] values = plane.toDoubleArray();
          for (int i = 0; i < values.length; i++) {
            values[i] = function.applyAsDouble(values[i]);
          }
          return Dense.wrap(values, plane.shape());
        });
  }

  /** Returns the standard deviation of the pixels, or 1 for a constant image. */
  public static double contrast(Tensor image) {
    double mean = image.sum() / (double) image.size();
    double squares = 0;
    for (Dense plane : onHost(image)) {
      for (int i = 0, n = plane.length(); i < n; i++) {
        squares += (plane.get(i) - mean) * (plane.get(i) - mean);
      }
    }
    return contrast(mean, squares / (double) image.size());
  }

  /** The same from the mean and the variance of the pixels. */
  public static double contrast(double mean, double variance) {
    double deviation = Math.sqrt(variance);
    return deviation > 1e-12 * Math.abs(mean) ? deviation : 1;
  }

  /** Returns the contrast of a sample, without a few pixels that lie far beyond all the others. */
  public static double bulkContrast(Tensor image) {
    double[] sample =
        onHost(image).stream()
            .flatMapToDouble(
                plane -> {
                  int stride = (plane.length() / SAMPLED_PIXELS) | 1;
                  return IntStream.range(0, (plane.length() - 1) / stride + 1)
                      .mapToDouble(i -> plane.get(i * stride));
                })
            .filter(pixel -> !Double.isNaN(pixel))
            .sorted()
            .toArray();
    if (sample.length == 0) {
      return 1;
    }
    int few = sample.length / FEW;
    double low = sample[few];
    double high = sample[sample.length - 1 - few];
    PixelBounds bulk = new PixelBounds(2 * low - high, 2 * high - low);
    return contrast(low < high ? map(Tensor.wrap(sample), bulk::clamp) : known(image));
  }

  /** Returns the pixels that are not missing, which is the image itself if none is. */
  private static Tensor known(Tensor image) {
    return Double.isNaN(image.sum())
        ? Tensor.wrap(
            Arrays.stream(image.toDoubleArray()).filter(pixel -> !Double.isNaN(pixel)).toArray())
        : image;
  }

  /** Returns the two-dimensional slices of every channel, on the host. */
  public static List<Dense> slices(Tensor image) {
    Shape shape = image.shape();
    Shape flat = Shape.of(shape.extent(shape.rank() - 2), shape.extent(shape.rank() - 1));
    List<Dense> slices = new ArrayList<>();
    for (Dense block : onHost(image)) {
      for (int start = 0; start < block.length(); start += flat.size()) {
        slices.add(block.view(start, flat));
      }
    }
    return slices;
  }

  /** Returns an image as it is, and of a volume a few evenly spaced slices, one below the other. */
  public static Tensor someSlices(Tensor image) {
    Shape shape = image.shape();
    if (shape.rank() == 2) {
      return image;
    }
    int count = Math.min(shape.extent(0), SAMPLED_SLICES);
    int height = shape.extent(1);
    return Blocks.map(
        image,
        block -> {
          Dense sheet = Dense.onHost(Shape.of(count * height, shape.extent(2)), block.precision());
          for (int k = 0; k < count; k++) {
            int slice = (int) ((2L * k + 1) * shape.extent(0) / (2L * count));
            Dense rows = sheet.slice(k * height, (k + 1) * height);
            rows.assign(block.slice(slice, slice + 1).toHost().reshape(rows.shape()));
          }
          return sheet;
        });
  }

  public static List<Dense> onHost(Tensor image) {
    return Dense.blocksOf(Blocks.map(image, Dense::toHost));
  }

  /** Returns the largest magnitude of a pixel, and refuses one that is not finite. */
  public static double largestMagnitude(Tensor image) {
    double largest = image.normInfinity();
    if (Double.isFinite(largest)) {
      return largest;
    }
    Shape shape = image.shape();
    int width = shape.extent(shape.rank() - 1);
    for (Dense plane : onHost(image)) {
      for (int i = 0; i < plane.length(); i++) {
        if (!Double.isFinite(plane.get(i))) {
          throw new IllegalArgumentException(
              "The pixel in "
                  + (shape.rank() == 3 ? "slice " + i / shape.stride(0) + ", " : "")
                  + "row "
                  + i / width % shape.extent(shape.rank() - 2)
                  + ", column "
                  + i % width
                  + " is "
                  + plane.get(i)
                  + ". Every pixel must be finite.");
        }
      }
    }
    throw new IllegalArgumentException("The image changed while it was being read.");
  }
}
