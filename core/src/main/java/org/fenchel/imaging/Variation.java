package org.fenchel.imaging;

import org.fenchel.function.ConvexFunction;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.internal.transform.Gradient;

/**
 * A form of total variation.
 *
 * @param sliceWeight the factor on differences between the slices of a volume
 */
record Variation(TvNorm norm, boolean separateChannels, double sliceWeight) {
  Variation withNorm(TvNorm other) {
    return new Variation(other, separateChannels, sliceWeight);
  }

  Variation withSeparateChannels() {
    return new Variation(norm, true, sliceWeight);
  }

  Variation withSliceWeight(double weight) {
    return new Variation(norm, separateChannels, weight);
  }

  /** Returns the factor on differences along an axis. */
  double weight(Shape shape, int axis) {
    return shape.rank() == 3 && axis == 0 ? sliceWeight : 1;
  }

  Gradient gradient(Tensor image) {
    return new Gradient(image.shape(), image.blocks().size(), weight(image.shape(), 0));
  }

  /** Returns how many components of the gradient share a norm. */
  int groupSize(Tensor image) {
    int axes = image.shape().rank();
    return norm == TvNorm.ANISOTROPIC ? 1 : separateChannels ? axes : axes * image.blocks().size();
  }

  /** Returns {@code λ} times the total variation of images like this one. */
  ConvexFunction of(Tensor image, double lambda) {
    return new FunctionHandle(
        new GroupNorm(lambda, groupSize(image)).composedWith(gradient(image)));
  }

  /**
   * Returns by how much a weight that suits one grey plane must change for this image. Noise in a
   * group of {@code n} components has a norm of about {@code √n}, and a further axis shares the
   * work.
   */
  double weightFactor(Tensor image) {
    double channels = norm == TvNorm.ANISOTROPIC || separateChannels ? 1 : image.blocks().size();
    return Math.sqrt(channels)
        * (norm == TvNorm.ANISOTROPIC ? 0.8 : 1)
        * depthFactor(image.shape());
  }

  double depthFactor(Shape shape) {
    return shape.rank() == 3 && shape.extent(0) > 1
        ? Math.pow(2 / (2 + sliceWeight * sliceWeight), 0.8)
        : 1;
  }
}
