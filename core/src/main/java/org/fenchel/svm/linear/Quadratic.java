package org.fenchel.svm.linear;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Workspace;

/** The term {@code ½·sᵀ(XᵀDX)s} of a step {@code s} that changes one coordinate at a time. */
interface Quadratic {
  /** Starts from {@code s = 0} with a problem's curvature. */
  void reset(NewtonState state);

  double diagonal(int j);

  /** Returns {@code (XᵀDX·s)ⱼ}. */
  double slope(int j);

  void move(int j, double change);

  /** Reads the columns of sparse data, and leaves the step's margins behind. Host only. */
  final class OfColumns implements Quadratic {
    private final int[] starts;
    private final int[] rows;
    private final double[] values;
    private double[] curvature = new double[0];
    private double[] margins = new double[0];

    OfColumns(SparseMatrix columns) {
      starts = columns.rowStarts();
      rows = columns.columnIndices();
      values = columns.values();
    }

    @Override
    public void reset(NewtonState state) {
      curvature = state.curvature;
      margins = state.stepMargins;
      Arrays.fill(margins, 0);
    }

    @Override
    public double diagonal(int j) {
      double sum = 0;
      for (int e = starts[j], end = starts[j + 1]; e < end; e++) {
        sum += values[e] * values[e] * curvature[rows[e]];
      }
      return sum;
    }

    @Override
    public double slope(int j) {
      double sum = 0;
      for (int e = starts[j], end = starts[j + 1]; e < end; e++) {
        sum += values[e] * curvature[rows[e]] * margins[rows[e]];
      }
      return sum;
    }

    @Override
    public void move(int j, double change) {
      for (int e = starts[j], end = starts[j + 1]; e < end; e++) {
        margins[rows[e]] += change * values[e];
      }
    }
  }

  /** Forms the matrix by dense products, so that a coordinate costs one of its rows. */
  final class OfHessian implements Quadratic {
    private static final int ROWS_PER_FEATURE = 12;

    private final SampledHessian hessian;
    private final double[] entries;
    private final double[] slopes;

    OfHessian(DenseMatrix matrix, Workspace workspace) {
      hessian = new SampledHessian(matrix, ROWS_PER_FEATURE, workspace);
      slopes = new double[matrix.design().width()];
      entries = new double[slopes.length * slopes.length];
    }

    @Override
    public void reset(NewtonState state) {
      hessian.compute(state, entries);
      Arrays.fill(slopes, 0);
    }

    @Override
    public double diagonal(int j) {
      return entries[j * slopes.length + j];
    }

    @Override
    public double slope(int j) {
      return slopes[j];
    }

    @Override
    public void move(int j, double change) {
      int row = j * slopes.length;
      for (int k = 0; k < slopes.length; k++) {
        slopes[k] += change * entries[row + k];
      }
    }
  }
}
