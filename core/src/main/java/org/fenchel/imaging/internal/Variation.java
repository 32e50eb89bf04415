package org.fenchel.imaging.internal;

import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.imaging.TvNorm;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.operator.internal.transform.Gradient;

/**
 * A form of total variation.
 *
 * @param sliceWeight the factor on differences between the slices of a volume
 */
public record Variation(TvNorm norm, boolean separateChannels, double sliceWeight) {
  public Variation withNorm(TvNorm other) {
    return new Variation(other, separateChannels, sliceWeight);
  }

  public Variation withSeparateChannels() {
    return new Variation(norm, true, sliceWeight);
  }

  public Variation withSliceWeight(double weight) {
    return new Variation(norm, separateChannels, weight);
  }

  /** Returns the factor on differences along an axis. */
  public double weight(Shape shape, int axis) {
    return shape.rank() == 3 && axis == 0 ? sliceWeight : 1;
  }

  public Gradient gradient(Tensor image) {
    return new Gradient(image.shape(), image.blocks().size(), weight(image.shape(), 0));
  }

  /** Returns how many components of the gradient share a norm. */
  public int groupSize(Tensor image) {
    int axes = image.shape().rank();
    return norm == TvNorm.ANISOTROPIC ? 1 : separateChannels ? axes : axes * image.blocks().size();
  }

  /** Returns {@code λ} times the total variation of images like this one. */
  public Term of(Tensor image, double lambda) {
    return new Term(new GroupNorm(lambda, groupSize(image)), gradient(image));
  }

  /** Returns the same over a scene in the corner of a periodic grid. */
  PeriodicTv periodic(Tensor image, Shape grid, Shape scene, double lambda) {
    return new PeriodicTv(grid, scene, groupSize(image), lambda, sliceWeight);
  }

  /**
   * Returns by how much a weight that suits one grey plane must change for this image. Noise in a
   * group of {@code n} components has a norm of about {@code √n}, and a further axis shares the
   * work.
   */
  public double weightFactor(Tensor image) {
    double channels = norm == TvNorm.ANISOTROPIC || separateChannels ? 1 : image.blocks().size();
    return Math.sqrt(channels)
        * (norm == TvNorm.ANISOTROPIC ? 0.8 : 1)
        * depthFactor(image.shape());
  }

  public double depthFactor(Shape shape) {
    return shape.rank() == 3 && shape.extent(0) > 1
        ? Math.pow(2 / (2 + sliceWeight * sliceWeight), 0.8)
        : 1;
  }
}
