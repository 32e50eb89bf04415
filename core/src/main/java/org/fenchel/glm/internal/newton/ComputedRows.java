package org.fenchel.glm.internal.newton;

import java.util.function.IntPredicate;
import org.fenchel.data.internal.DenseRows;
import org.fenchel.kernel.Precision;
import org.jspecify.annotations.Nullable;

/** A matrix {@code X} that is too large to hold, and whose rows are computed strip by strip. */
public interface ComputedRows extends DenseRows {
  /** Turns the products of a strip's rows into their factors, in place. */
  interface RowMap {
    /** The strip has the rows that begin {@code rows}, and {@code values} has a number for each. */
    void apply(int[] rows, int count, double[] values);
  }

  /**
   * Sets {@code out = Xᵀ·map(X·v)} in one pass. Without {@code v} its product is zero, and without
   * {@code out} only the map sees it. The deadline may abandon it.
   *
   * @param wanted is true of all rows whose factor may differ from zero. Others may be left out
   */
  void pass(
      Precision precision,
      IntPredicate wanted,
      double @Nullable [] v,
      RowMap map,
      double @Nullable [] out);

  /** Returns the work of a pass for each row, in the multiply-adds of a matrix product. */
  double rowWork();
}
