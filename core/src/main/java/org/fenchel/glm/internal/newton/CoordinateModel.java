package org.fenchel.glm.internal.newton;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.fenchel.data.internal.DeviceDesign;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.linalg.internal.UpdatableCholesky;

/** The term {@code ½·sᵀ(XᵀDX)s} of a step {@code s} that changes one coordinate at a time. */
public interface CoordinateModel {
  /** Starts from {@code s = 0} with a problem's curvature. */
  void reset(NewtonState state);

  double diagonal(int j);

  /** Returns {@code (XᵀDX·s)ⱼ}. */
  double slope(int j);

  void move(int j, double change);

  /** Returns the multiply-adds of {@link #slope} and {@link #move} together. */
  int work(int j);

  /** Reads the columns of sparse data, and leaves the step's margins behind. Host only. */
  final class OfColumns implements CoordinateModel {
    private final int[] starts;
    private final int[] rows;
    private final double[] values;
    private double[] curvature = new double[0];
    private double[] margins = new double[0];

    public OfColumns(SparseMatrix columns) {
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

    @Override
    public int work(int j) {
      return 2 * (starts[j + 1] - starts[j]);
    }

    /** Returns {@code ‖Xᵀβ‖∞}. */
    double largestProduct(double[] beta) {
      double largest = 0;
      for (int j = 0; j + 1 < starts.length; j++) {
        double sum = 0;
        for (int e = starts[j], end = starts[j + 1]; e < end; e++) {
          sum += values[e] * beta[rows[e]];
        }
        largest = Math.max(largest, Math.abs(sum));
      }
      return largest;
    }
  }

  /** Forms the matrix, so that a coordinate costs one of its rows. */
  final class OfHessian implements CoordinateModel {
    private static final int ROWS_PER_FEATURE = 12;

    private final BiConsumer<NewtonState, double[]> hessian;
    private final boolean exact;
    private final double[] entries;
    private final double[] slopes;

    /** Takes it from dense products with a sample of the rows. */
    public OfHessian(DeviceDesign matrix, Workspace workspace) {
      this(
          new SampledHessian(matrix, ROWS_PER_FEATURE, workspace)::compute,
          matrix.design().width(),
          false);
    }

    private OfHessian(BiConsumer<NewtonState, double[]> hessian, int width, boolean exact) {
      this.hessian = hessian;
      this.exact = exact;
      slopes = new double[width];
      entries = new double[width * width];
    }

    /** Takes it from all rows, on the host. */
    public static OfHessian exact(SparseRows rows, NormalMatrix matrix) {
      int width = rows.width();
      return new OfHessian(
          (state, out) -> {
            matrix.compute(rows, state);
            for (int j = 0; j < width; j++) {
              for (int k = 0; k < width; k++) {
                out[j * width + k] = matrix.entries[Math.max(j, k)][Math.min(j, k)];
              }
            }
          },
          width,
          true);
    }

    boolean isExact() {
      return exact;
    }

    @Override
    public void reset(NewtonState state) {
      hessian.accept(state, entries);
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

    @Override
    public int work(int j) {
      return slopes.length / 4 + 4;
    }

    /**
     * Minimises the model plus the penalty over the weights that are not zero, with their signs
     * fixed. A weight that reaches zero on the way stays there. Correlated columns do not slow it
     * down.
     */
    void solveOnSupport(double[] w, double[] xTBeta, double[] step) {
      int[] support = new int[w.length];
      double[] direction = new double[w.length];
      UpdatableCholesky factor = new UpdatableCholesky(w.length);
      int size = 0;
      for (int j = 0; j < w.length; j++) {
        if (w[j] + step[j] != 0 && diagonal(j) > 0) {
          support[size++] = j;
          for (int k = 0; k < size; k++) {
            direction[k] = entries[j * w.length + support[k]];
          }
          factor.append(direction, 4 * Rounding.EPSILON);
        }
      }
      while (size > 0) {
        for (int k = 0; k < size; k++) {
          int j = support[k];
          direction[k] = xTBeta[j] - slopes[j] - Math.signum(w[j] + step[j]);
        }
        factor.solve(direction);
        double t = 1;
        int blocked = -1;
        for (int k = 0; k < size; k++) {
          double room = -(w[support[k]] + step[support[k]]) / direction[k];
          if (room >= 0 && room < t) {
            t = room;
            blocked = k;
          }
        }
        for (int k = 0; k < size; k++) {
          int j = support[k];
          double next = k == blocked ? -w[j] : step[j] + t * direction[k];
          move(j, next - step[j]);
          step[j] = next;
        }
        if (blocked < 0) {
          return;
        }
        factor.remove(blocked);
        System.arraycopy(support, blocked + 1, support, blocked, --size - blocked);
      }
    }
  }
}
