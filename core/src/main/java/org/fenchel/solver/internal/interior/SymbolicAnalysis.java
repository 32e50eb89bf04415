package org.fenchel.solver.internal.interior;

import java.util.BitSet;
import java.util.Optional;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.factor.Ordering;

/**
 * A program in standard form, its matrix {@code [−Q Aᵀ; A 0]}, and the order to eliminate it in.
 */
public record SymbolicAnalysis(StandardForm form, SparseMatrix matrix, Ordering ordering) {
  /**
   * An order that costs this many operations for each entry of the matrix is not worth bettering.
   */
  private static final double CHEAP = 1000;

  /** What a free choice of order must gain to make up for being less stable. */
  private static final double GAIN = 3;

  /** Returns nothing if the factor would have more entries, or cost more, than the limits. */
  public static Optional<SymbolicAnalysis> of(
      StandardForm form, double maxEntries, double maxFlops) {
    SparseMatrix matrix = matrix(form);
    Optional<Ordering> best =
        Ordering.minimumDegree(matrix, separableColumns(form), maxEntries, maxFlops);
    double flops = best.isPresent() ? best.get().flops() : GAIN * maxFlops;
    if (flops > CHEAP * matrix.entries()) {
      Optional<Ordering> free =
          Ordering.minimumDegree(matrix, new BitSet(), maxEntries, flops / GAIN);
      best = free.isPresent() ? free : best;
    }
    return best.map(ordering -> new SymbolicAnalysis(form, matrix, ordering));
  }

  /**
   * Returns the short columns that {@code Q} joins to no other. Eliminating them first leaves the
   * normal equations, whose pivots cannot grow. Long columns would make those dense.
   */
  private static BitSet separableColumns(StandardForm form) {
    int[] lengths = new int[form.c.length];
    for (int column : form.a.columnIndices()) {
      lengths[column]++;
    }
    double longest = Math.max(50, 10.0 * form.a.entries() / Math.max(1, lengths.length));
    BitSet separable = new BitSet();
    int[] starts = form.q.rowStarts();
    for (int j = 0; j < lengths.length; j++) {
      // A positive semidefinite row with one entry has it on the diagonal.
      separable.set(j, lengths[j] <= longest && starts[j + 1] - starts[j] <= 1);
    }
    return separable;
  }

  private static SparseMatrix matrix(StandardForm form) {
    int n = form.c.length;
    int size = n + form.b.length;
    SparseMatrix transpose = form.a.transpose();
    int[] starts = new int[size + 1];
    int[] columns =
        new int[Math.addExact(form.q.entries(), Math.multiplyExact(2, form.a.entries()))];
    double[] values = new double[columns.length];
    for (int i = 0; i < size; i++) {
      int end = starts[i];
      if (i < n) {
        end = append(form.q, i, -1, 0, columns, values, end);
        end = append(transpose, i, 1, n, columns, values, end);
      } else {
        end = append(form.a, i - n, 1, 0, columns, values, end);
      }
      starts[i + 1] = end;
    }
    return SparseMatrix.wrap(size, starts, columns, values);
  }

  private static int append(
      SparseMatrix block, int row, double sign, int left, int[] columns, double[] values, int at) {
    int end = at;
    for (int k = block.rowStarts()[row]; k < block.rowStarts()[row + 1]; k++) {
      columns[end] = left + block.columnIndices()[k];
      values[end++] = sign * block.values()[k];
    }
    return end;
  }
}
