package org.fenchel.operator.internal.transform;

import java.util.Collections;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Differences;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Operator;

/**
 * The discrete gradient of each channel: forward differences that are zero past the last index. The
 * output has, for each channel in turn, one block per axis.
 *
 * @param firstWeight the factor on differences along the first axis, for slices that lie further
 *     apart than pixels
 */
public record Gradient(Shape shape, int channels, double firstWeight) implements Operator {
  public Gradient(Shape shape, int channels) {
    this(shape, channels, 1);
  }

  @Override
  public Space input() {
    return new Space(Collections.nCopies(channels, shape));
  }

  @Override
  public Space output() {
    return new Space(Collections.nCopies(channels * shape.rank(), shape));
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    List<Dense> image = Dense.blocksOf(x);
    List<Dense> field = Dense.blocksOf(out);
    for (int channel = 0; channel < channels; channel++) {
      for (int axis = 0; axis < shape.rank(); axis++) {
        Differences.forward(image.get(channel), axis, field.get(channel * shape.rank() + axis));
      }
      weigh(field.get(channel * shape.rank()));
    }
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    List<Dense> field = Dense.blocksOf(y);
    List<Dense> image = Dense.blocksOf(out);
    out.fill(0);
    for (int channel = 0; channel < channels; channel++) {
      for (int axis = 0; axis < shape.rank(); axis++) {
        Differences.addAdjoint(field.get(channel * shape.rank() + axis), axis, image.get(channel));
        if (axis == 0) {
          weigh(image.get(channel));
        }
      }
    }
  }

  private void weigh(Dense array) {
    if (firstWeight != 1) {
      array.scale(firstWeight, array);
    }
  }

  /** Each axis adds less than 4 to {@code ‖∇‖²}. */
  @Override
  public double normBound() {
    return Math.sqrt(4 * (firstWeight * firstWeight + shape.rank() - 1));
  }

  @Override
  public Operator placedIn(Site site) {
    return this;
  }
}
