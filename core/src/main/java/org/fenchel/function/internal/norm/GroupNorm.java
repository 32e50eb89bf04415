package org.fenchel.function.internal.norm;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Space;

/**
 * The ℓ2,1 norm {@code w·Σ‖xᵢ‖₂}, where a group {@code xᵢ} is the elements at one position of
 * several consecutive blocks. Groups of one give the ℓ1 norm.
 */
public final class GroupNorm extends Norm {
  /** The size of a group that spans however many blocks there are. */
  public static final int ALL_BLOCKS = 0;

  private final int groupSize;

  public GroupNorm(double weight, int groupSize) {
    super("the ℓ2,1 norm", weight);
    this.groupSize = groupSize;
  }

  /** Returns the size of a group in an argument of this many blocks. */
  public int groupSize(int blocks) {
    return groupSize == ALL_BLOCKS ? blocks : groupSize;
  }

  private int groupSize(Tensor x) {
    return groupSize(x.blocks().size());
  }

  @Override
  public void check(Space space) {
    int size = groupSize(space.count());
    for (int i = 0; i < space.count(); i++) {
      if (space.count() % size != 0
          || !space.blocks().get(i).equals(space.blocks().get(i - i % size))) {
        throw new IllegalArgumentException(
            "Shapes do not match: "
                + this
                + " takes runs of "
                + size
                + " blocks of one shape, but its argument is "
                + space
                + ".");
      }
    }
  }

  @Override
  double norm(Tensor x) {
    return ProximalMaps.groupNorms(x, groupSize(x)).sum();
  }

  @Override
  double dualNorm(Tensor y) {
    return ProximalMaps.groupNorms(y, groupSize(y)).max();
  }

  /**
   * Normalises each group by scaling it beyond the unit ball and projecting. A group at the level
   * of rounding stays inside.
   */
  @Override
  void direction(Tensor x, Tensor out) {
    double largest = dualNorm(x);
    out.scale(largest == 0 ? 0 : 1 / largest, x);
    out.scale(1 / x.precision().epsilon(), out);
    project(1, out, out);
  }

  @Override
  void project(double radius, Tensor y, Tensor out) {
    ProximalMaps.projectGroups(y, groupSize(y), radius, out);
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    ProximalMaps.shrinkGroups(x, groupSize(x), gamma * weight(), out);
  }

  @Override
  Norm withWeight(double other) {
    return new GroupNorm(other, groupSize);
  }
}
