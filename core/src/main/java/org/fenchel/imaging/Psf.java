package org.fenchel.imaging;

import java.util.function.DoubleBinaryOperator;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;

/** Point-spread functions of common blurs. Each is two-dimensional, centred, and adds up to 1. */
public final class Psf {
  private static final double LARGEST = 1000;
  private static final int SUBSAMPLES = 16;

  private Psf() {}

  /** Returns a Gaussian with this standard deviation in pixels, cut off at four of them. */
  public static Tensor gaussian(double sigma) {
    Arguments.between("The width of a Gaussian blur", 0, sigma, LARGEST / 4);
    return square(
        (int) (4 * sigma + 0.5), (y, x) -> Math.exp(-(y / sigma * y + x / sigma * x) / sigma / 2));
  }

  /**
   * Returns a uniform disk, the blur of a lens out of focus. A pixel counts by the area covered.
   */
  public static Tensor disk(double radius) {
    Arguments.between("The radius of a disk", 0, radius, LARGEST);
    return square(
        (int) Math.ceil(radius - 0.5), (y, x) -> radius <= 0.5 ? 1 : covered(y, x, radius));
  }

  private static double covered(double y, double x, double radius) {
    if (Math.abs(Math.hypot(y, x) - radius) > 1) {
      return Math.hypot(y, x) < radius ? 1 : 0;
    }
    int inside = 0;
    for (int i = 0; i < SUBSAMPLES; i++) {
      for (int j = 0; j < SUBSAMPLES; j++) {
        inside +=
            Math.hypot(y + (i + 0.5) / SUBSAMPLES - 0.5, x + (j + 0.5) / SUBSAMPLES - 0.5) <= radius
                ? 1
                : 0;
      }
    }
    return (double) inside / (SUBSAMPLES * SUBSAMPLES);
  }

  /**
   * Returns a streak of this length and one pixel wide, at an angle anticlockwise from the
   * horizontal.
   */
  public static Tensor motion(double length, double degrees) {
    Arguments.between("The length of a motion blur", 0, length, 2 * LARGEST);
    double angle = Math.toRadians(Arguments.finite("The angle", degrees));
    double cos = Math.abs(Math.cos(angle)) < 1e-12 ? 0 : Math.cos(angle);
    double sin = Math.abs(Math.sin(angle)) < 1e-12 ? 0 : Math.sin(angle);
    return trimmed(
        square(
            (int) Math.ceil(length / 2) + 1,
            (y, x) -> {
              // Rows count downwards.
              double along = Math.abs(x * cos - y * sin);
              double across = Math.abs(x * sin + y * cos);
              return Math.max(0, 1 - across) * Math.max(0, Math.min(1, length / 2 + 0.5 - along));
            }));
  }

  private static Dense square(int radius, DoubleBinaryOperator profile) {
    return normalised(
        NdIndex.tabulate(
            Shape.of(2 * radius + 1, 2 * radius + 1),
            at -> profile.applyAsDouble(at[0] - radius, at[1] - radius)));
  }

  /** Returns a kernel without the zeros round it, and with the same centre. */
  private static Dense trimmed(Dense kernel) {
    Shape shape = kernel.shape();
    int[] reach = new int[shape.rank()];
    NdIndex.forEach(
        shape,
        (index, at) -> {
          for (int axis = 0; axis < at.length && kernel.get(index) != 0; axis++) {
            reach[axis] = Math.max(reach[axis], Math.abs(at[axis] - shape.extent(axis) / 2));
          }
        });
    Shape kept =
        Shape.of(NdIndex.perAxis(shape, axis -> Math.min(shape.extent(axis), 2 * reach[axis] + 1)));
    return NdIndex.tabulate(
        kept,
        at ->
            kernel.get(
                NdIndex.index(
                    shape, axis -> at[axis] + shape.extent(axis) / 2 - kept.extent(axis) / 2)));
  }

  private static Dense normalised(Dense kernel) {
    double sum = kernel.sum();
    if (!(sum > 0)) {
      throw new IllegalArgumentException(
          "A point-spread function must add up to more than zero, not "
              + Arguments.show(sum)
              + ".");
    }
    kernel.scale(1 / sum, kernel);
    return kernel;
  }

  /**
   * Returns a user's PSF for an image: the mean of its channels, with the image's axes, trimmed and
   * adding up to 1.
   */
  static Dense fitted(Tensor psf, Shape image) {
    Shape shape = Arguments.finite("The point-spread function", psf).shape();
    if (shape.rank() > image.rank()) {
      throw new IllegalArgumentException(
          "A point-spread function of "
              + shape
              + " has more axes than the image of "
              + image
              + ".");
    }
    Dense sum = Dense.onHost(shape, Precision.F64);
    for (Tensor channel : psf.blocks()) {
      sum.combine(1, sum, 1, channel.copy(Precision.F64));
    }
    int added = image.rank() - shape.rank();
    return trimmed(
        normalised(sum)
            .reshape(
                Shape.of(
                    NdIndex.perAxis(
                        image, axis -> axis < added ? 1 : shape.extent(axis - added)))));
  }
}
