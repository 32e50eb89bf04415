package org.fenchel.operator.internal;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Site;

/** The entries of an operator as a dense matrix, for the algorithms that factorise it. */
public final class OperatorEntries {
  /** An operator that stores no dense matrix is written out only up to this many entries. */
  private static final long MOST = 1 << 22;

  private OperatorEntries() {}

  public static boolean areStored(Operator operator) {
    return operator.matrix().orElse(null) instanceof Dense;
  }

  /** Returns whether the dense matrix is there already or small enough to write out. */
  public static boolean areAtHand(Operator operator) {
    return areStored(operator)
        || (double) operator.input().size() * operator.output().size() <= MOST;
  }

  /**
   * Returns the matrix of a placed operator. It may be the operator's own, so it is not written.
   */
  public static Dense of(Operator placed, Site site) {
    if (placed.matrix().orElse(null) instanceof Dense stored) {
      return stored;
    }
    int rows = Math.toIntExact(placed.output().size());
    int columns = Math.toIntExact(placed.input().size());
    return rows <= columns
        ? byRows(placed, site)
        : transpose(byRows(Adjoint.of(placed), site), site);
  }

  /** Row {@code i} is {@code Kᵀeᵢ}. */
  private static Dense byRows(Operator placed, Site site) {
    int rows = (int) placed.output().size();
    Dense matrix = site.zeros(rows, (int) placed.input().size());
    Dense unit = site.zeros(rows);
    Tensor probe = placed.output().over(unit);
    for (int row = 0; row < rows; row++) {
      Deadline.poll(placed.entries() + matrix.columns());
      unit.slice(row, row + 1).fill(1);
      placed.applyAdjoint(probe, placed.input().over(matrix.slice(row, row + 1)));
      unit.slice(row, row + 1).fill(0);
    }
    return matrix;
  }

  /** Returns the transpose, which is made on the host. */
  public static Dense transpose(Dense matrix, Site site) {
    Dense source = matrix.toHost();
    Dense target = Dense.onHost(Shape.of(matrix.columns(), matrix.rows()), site.precision());
    int rows = matrix.rows();
    int columns = matrix.columns();
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        target.set(j * rows + i, source.get(i * columns + j));
      }
    }
    return site.workspace().place(target, site.precision());
  }

  /** Returns the smaller of {@code AᵀA} and {@code AAᵀ}. */
  public static Dense gram(Dense a, Site site) {
    boolean tall = a.rows() >= a.columns();
    int side = Math.min(a.rows(), a.columns());
    Dense gram = site.zeros(side, side);
    if (tall) {
      LongProducts.gram(1, a, gram);
    } else {
      LongProducts.multiply(1, a, a, true, 0, gram);
    }
    return gram;
  }
}
