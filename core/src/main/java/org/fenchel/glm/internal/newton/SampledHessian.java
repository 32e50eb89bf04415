package org.fenchel.glm.internal.newton;

import org.fenchel.data.internal.DenseRows;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.WeightedGram;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;

/**
 * {@code XᵀDX} by matrix products. Where many rows have curvature it takes a sample of them, evenly
 * spaced in the running sum of {@code D}, so that its cost does not grow with the number of points.
 */
public final class SampledHessian {
  /** Above this order, a matrix of the features costs more than it saves. */
  private static final int MAX_ORDER = 3000;

  private static final int BLOCK_ROWS = 1024;
  private static final int LEAST_SAMPLE = 4096;

  private final DenseRows matrix;
  private final int budget;
  private final WeightedGram gram;
  private final int[] rows;
  private final double[] scales;

  /** The mean square of each column's entries that are not zero, in a sample of the rows. */
  private final double[] typical;

  SampledHessian(DenseRows matrix, int rowsPerFeature, Workspace workspace) {
    this.matrix = matrix;
    int width = matrix.design().width();
    int count = matrix.design().count();
    Precision precision = matrix.precision();
    budget = Math.max(LEAST_SAMPLE, rowsPerFeature * width);
    gram = new WeightedGram(width, Math.min(count, BLOCK_ROWS), precision, workspace);
    rows = new int[Math.min(count, budget + 2)];
    scales = new double[rows.length];
    typical = count > budget ? matrix.typicalSquares(1 + count / budget) : new double[width];
  }

  /** Returns whether the matrix is small beside the data. */
  public static boolean suits(DesignMatrix design) {
    return design.width() <= Math.min(MAX_ORDER, Math.max(256, design.count()));
  }

  /** Returns the arithmetic of {@link #compute}. */
  double flops(NewtonState state) {
    return 2.0 * Math.min(state.activeCount, budget) * typical.length * typical.length;
  }

  /** Writes the matrix, row by row. */
  void compute(NewtonState state, double[] out) {
    double spacing = 0;
    for (int k = 0; state.activeCount > budget && k < state.activeCount; k++) {
      spacing += state.curvature[state.activeRows[k]] / budget;
    }
    int count = 0;
    double remainder = spacing / 2;
    for (int k = 0; k < state.activeCount && count < rows.length; k++) {
      double curvature = state.curvature[state.activeRows[k]];
      remainder += Math.min(curvature, spacing);
      if (remainder >= spacing) {
        remainder -= spacing;
        rows[count] = state.activeRows[k];
        scales[count++] = Math.sqrt(Math.max(curvature, spacing));
      }
    }
    gram.clear();
    for (int first = 0; first < count; first += BLOCK_ROWS) {
      matrix.fill(gram.nextRows(Math.min(BLOCK_ROWS, count - first)), first, rows, scales);
    }
    int width = typical.length;
    state.problem.convergence.spend((long) count * width * width / 16);
    gram.read(out);
    // Rounding must not make it indefinite, and a rare feature that the sample missed is not flat.
    double rounding = matrix.precision() == Precision.F32 ? 1e-5 : 1e-13;
    for (int j = 0; j < width; j++) {
      out[j * width + j] = Math.max((1 + rounding) * out[j * width + j], spacing * typical[j]);
    }
  }
}
