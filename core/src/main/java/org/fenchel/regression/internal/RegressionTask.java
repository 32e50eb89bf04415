package org.fenchel.regression.internal;

import java.util.Arrays;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.Folds;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.glm.internal.DataTerm;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Site;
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
public record RegressionTask(DesignMatrix x, double[] y, RegressionSettings settings) {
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

  /** Returns the sum of the losses, in a site on the host. */
  CentredLoss dataTerm(Site host) {
    return CentredLoss.of(settings.datafit(), y, intercept(), host);
  }

  /** Deals the rows into folds. For a classifier, each gets its share of both classes. */
  public Folds folds(int count, long seed) {
    int n = y.length;
    if (count < 2 || count > n) {
      throw new IllegalArgumentException(
          "Cross-validation needs at least 2 folds and no more than the "
              + n
              + " rows, not "
              + count
              + ".");
    }
    boolean classes = settings.datafit().isClassification();
    long positives = Arrays.stream(y).filter(target -> target > 0).count();
    if (classes && (positives < 2 || n - positives < 2)) {
      throw new IllegalArgumentException("Cross-validation needs at least 2 rows of each class.");
    }
    return Folds.shuffled(n, count, seed, classes ? y : null);
  }

  /** Returns the mean loss of a fit on these rows. The squared error is not halved. */
  double error(Coefficients fit) {
    double[] z = x.times(fit.w(), fit.b());
    double sum =
        Site.onHost(
            Precision.F64,
            site ->
                new DataTerm(settings.datafit(), site.wrap(y), null, DataTerm.STRIP, site)
                    .value(site.wrap(z)));
    return (loss().type() == Loss.Type.SQUARED ? 2 : 1) * sum / z.length;
  }

  /** Returns a forecast for so many values of α. Only general methods have work for a GPU. */
  Workload workload(int fits) {
    Method method = method();
    double entries = (double) x.entries();
    double products = fits * (method == null ? 4.0 : 600.0) * entries;
    Workload work =
        new Workload(
                Precision.F64,
                (long) (36 * entries),
                0,
                8 * products,
                x.dense().isPresent() ? 2 * products : 0)
            .withCalls(fits * 5000.0, fits * 1000.0);
    return method == null || penalty().type() == Penalty.Type.TV || !EmbeddedMethod.suitsGpu(method)
        ? work.onHost()
        : work;
  }
}
