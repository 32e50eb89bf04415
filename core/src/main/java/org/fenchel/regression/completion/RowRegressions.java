package org.fenchel.regression.completion;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.linalg.internal.HostVectors;

/**
 * A host-only kernel: for each row of a sparse matrix, a few steps of conjugate gradients on its
 * own small ridge regression, {@code min ½·Σⱼ (mⱼ − u·vⱼ)² + ½λ‖u‖²}. The steps of a row follow one
 * another while its {@code vⱼ} are in the cache. Rows are independent, so threads change no bit.
 *
 * <p>Factors are an array for each row, because the JIT vectorises only loops with a common index.
 */
final class RowRegressions {
  private static final int STEPS = 3;
  private static final int ENTRIES_PER_TASK = 4096;

  private final SparseMatrix known;
  private final int own;
  private final int other;
  private final Workers workers;
  private final int[] taskStarts;
  private final int[] uses;
  private final Scratch[] scratch;
  private double[] meanSquares = {};

  /**
   * Takes the positions, among the factors' rows, of the first {@code u} and the first {@code v}.
   */
  RowRegressions(SparseMatrix known, int own, int other, Workers workers) {
    this.known = known;
    this.own = own;
    this.other = other;
    this.workers = workers;
    scratch = new Scratch[workers.threads()];
    int[] starts = new int[known.entries() / ENTRIES_PER_TASK + 2];
    int tasks = 0;
    for (int row = 1; row <= known.rows(); row++) {
      if (row == known.rows()
          || known.rowStarts()[row] - known.rowStarts()[starts[tasks]] >= ENTRIES_PER_TASK) {
        starts[++tasks] = row;
      }
    }
    taskStarts = Arrays.copyOf(starts, tasks + 1);
    uses = new int[known.columns()];
    for (int column : known.columnIndices()) {
      uses[column]++;
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Scratch(
      double[] descent, double[] direction, double[] product, double[] inverse) {}

  void fit(double[][] factors, double lambda) {
    int rank = factors[0].length;
    if (meanSquares.length != rank) {
      meanSquares = new double[rank];
      for (int worker = 0; worker < scratch.length; worker++) {
        scratch[worker] =
            new Scratch(new double[rank], new double[rank], new double[rank], new double[rank]);
      }
    }
    Arrays.fill(meanSquares, 0);
    for (int column = 0; column < uses.length; column++) {
      double[] v = factors[other + column];
      double share = uses[column] / (double) known.entries();
      for (int k = 0; k < rank; k++) {
        meanSquares[k] += share * v[k] * v[k];
      }
    }
    run(
        4L * (STEPS + 1) * rank,
        (worker, task) -> {
          for (int row = taskStarts[task]; row < taskStarts[task + 1]; row++) {
            fit(row, factors, lambda, scratch[worker]);
          }
        });
  }

  /**
   * Runs every task. The calling thread takes its share of them and polls, and if it is abandoned
   * the others begin no more.
   */
  private void run(long operationsPerEntry, Workers.Task work) {
    workers.run(
        taskStarts.length - 1,
        (worker, task) -> {
          work.run(worker, task);
          int[] starts = known.rowStarts();
          Deadline.poll(
              operationsPerEntry * (starts[taskStarts[task + 1]] - starts[taskStarts[task]]));
        });
  }

  /** The factors' columns are orthogonal, so a typical diagonal makes a good preconditioner. */
  private void fit(int row, double[][] factors, double lambda, Scratch work) {
    double[] u = factors[own + row];
    double[] descent = work.descent();
    double[] direction = work.direction();
    double[] product = work.product();
    double[] inverse = work.inverse();
    int count = known.rowStarts()[row + 1] - known.rowStarts()[row];
    gradient(row, factors, u, 1, lambda, product);
    double rTz = 0;
    for (int k = 0; k < u.length; k++) {
      inverse[k] = 1 / (count * meanSquares[k] + lambda);
      descent[k] = -product[k];
      direction[k] = inverse[k] * descent[k];
      rTz += descent[k] * direction[k];
    }
    for (int step = 0; step < STEPS && rTz > 0; step++) {
      gradient(row, factors, direction, 0, lambda, product);
      double curvature = HostVectors.dot(direction, product);
      if (!(curvature > 0)) {
        return;
      }
      double length = rTz / curvature;
      double next = 0;
      for (int k = 0; k < u.length; k++) {
        u[k] += length * direction[k];
        descent[k] -= length * product[k];
        next += inverse[k] * descent[k] * descent[k];
      }
      double keep = next / rTz;
      for (int k = 0; k < u.length; k++) {
        direction[k] = inverse[k] * descent[k] + keep * direction[k];
      }
      rTz = next;
    }
  }

  /** Sets {@code out = λx + Σⱼ (x·vⱼ − weight·mⱼ)·vⱼ}. */
  private void gradient(
      int row, double[][] factors, double[] x, double weight, double lambda, double[] out) {
    int[] columns = known.columnIndices();
    double[] values = known.values();
    for (int k = 0; k < x.length; k++) {
      out[k] = lambda * x[k];
    }
    int entry = known.rowStarts()[row];
    int end = known.rowStarts()[row + 1];
    // Four entries at once hide the latency of the sums, and share the loads of x and out.
    for (; entry + 4 <= end; entry += 4) {
      double[] a = factors[other + columns[entry]];
      double[] b = factors[other + columns[entry + 1]];
      double[] c = factors[other + columns[entry + 2]];
      double[] d = factors[other + columns[entry + 3]];
      double ofA = -weight * values[entry];
      double ofB = -weight * values[entry + 1];
      double ofC = -weight * values[entry + 2];
      double ofD = -weight * values[entry + 3];
      for (int k = 0; k < x.length; k++) {
        ofA += x[k] * a[k];
        ofB += x[k] * b[k];
        ofC += x[k] * c[k];
        ofD += x[k] * d[k];
      }
      for (int k = 0; k < x.length; k++) {
        out[k] += (ofA * a[k] + ofB * b[k]) + (ofC * c[k] + ofD * d[k]);
      }
    }
    for (; entry < end; entry++) {
      double[] v = factors[other + columns[entry]];
      double error = HostVectors.dot(x, v) - weight * values[entry];
      for (int k = 0; k < x.length; k++) {
        out[k] += error * v[k];
      }
    }
  }

  /** Sets {@code out = m − u·v} for every entry. */
  void subtract(double[][] factors, double[] out) {
    int[] starts = known.rowStarts();
    int[] columns = known.columnIndices();
    double[] values = known.values();
    run(
        2L * factors[0].length,
        (worker, task) -> {
          for (int row = taskStarts[task]; row < taskStarts[task + 1]; row++) {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
              out[entry] =
                  values[entry]
                      - HostVectors.dot(factors[own + row], factors[other + columns[entry]]);
            }
          }
        });
  }
}
