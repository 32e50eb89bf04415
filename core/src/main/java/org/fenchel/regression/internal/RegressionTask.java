package org.fenchel.regression.internal;

import org.fenchel.data.internal.InputRows;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.jspecify.annotations.Nullable;

/**
 * A checked problem, but for the weight of its penalty.
 *
 * @param y the target, as ±1 for the logistic loss
 * @param settings whose loss has its threshold if it is Huber's
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RegressionTask(InputRows x, double[] y, RegressionSettings settings) {
  public Loss loss() {
    return settings.loss();
  }

  public Penalty penalty() {
    return settings.penalty();
  }

  public boolean intercept() {
    return settings.intercept();
  }

  public boolean standardize() {
    return settings.standardize();
  }

  public @Nullable Method method() {
    return settings.method();
  }

  /** Returns the same problem on some of the rows. */
  RegressionTask select(int[] rows) {
    double[] targets = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      targets[r] = y[rows[r]];
    }
    return new RegressionTask(x.select(rows), targets, settings);
  }

  /** Returns a forecast for so many values of α. Only general methods have work for a GPU. */
  Workload workload(int fits) {
    Method method = method();
    double entries = x.start(x.rows());
    double products = fits * (method == null ? 4.0 : 600.0) * entries;
    Workload work =
        new Workload(
            Precision.F64, (long) (36 * entries), 0, 8 * products, x.isDense() ? 2 * products : 0);
    return method == null || penalty().type() == Penalty.Type.TV || !EmbeddedMethod.suitsGpu(method)
        ? work.onHost()
        : work;
  }
}
