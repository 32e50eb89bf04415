package org.fenchel.function.internal;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** A dense Hessian under assembly. A variable of several blocks counts as one long vector. */
public final class HessianMatrix {
  private final Dense matrix;
  private final Dense unit;
  private final Dense row;
  private final Tensor unitBlocks;
  private final Tensor rowBlocks;

  public HessianMatrix(Space space, Site site) {
    int n = Math.toIntExact(space.size());
    this.matrix = site.zeros(n, n);
    this.unit = site.zeros(1, n);
    this.row = site.zeros(1, n);
    this.unitBlocks = space.over(unit);
    this.rowBlocks = space.over(row);
  }

  public Dense matrix() {
    return matrix;
  }

  /** Adds a multiple of a function's Hessian, from its products with the unit vectors. */
  void addProducts(double weight, Oracle f) {
    Shape one = Shape.of(1);
    for (int i = 0; i < matrix.rows(); i++) {
      Dense element = unit.view(i, one);
      Dense target = matrix.slice(i, i + 1);
      element.fill(1);
      f.hessianTimes(unitBlocks, rowBlocks);
      target.combine(1, target, weight, row);
      element.fill(0);
    }
  }
}
