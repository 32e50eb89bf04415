package org.fenchel.portfolio.internal;

import java.util.Arrays;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.LongProducts;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.program.internal.Equilibration;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;

/**
 * The sample mean and covariance of returns.
 *
 * @param covariance row by row, with the divisor {@code n − 1}
 * @param ledoitWolf the intensity of shrinkage that Ledoit and Wolf (2004) estimate to be best
 */
@SuppressWarnings("ArrayRecordComponent")
public record SampleMoments(double[] mean, double[] covariance, double ledoitWolf) {
  /** Takes the returns of {@code p} assets, period after period, and overwrites them. */
  public static SampleMoments of(double[] returns, int p, Options options) {
    int n = returns.length / p;
    double[] mean = centre(returns, n, p);
    double[] covariance = new double[p * p];
    Workload work = new Workload(Precision.F64, 0, 0, 0, 2.0 * n * p * p);
    double squares;
    try (Workspace workspace = Router.open(Requests.of(options), work)) {
      Dense x = workspace.place(Dense.wrap(returns, Shape.of(n, p)), Precision.F64);
      Dense c = workspace.zeros(Shape.of(p, p), Precision.F64);
      LongProducts.gram(1.0 / (n - 1), x, c);
      c.read(covariance);
      squares = c.dot(c);
    }
    double trace = 0;
    for (int i = 0; i < p; i++) {
      trace += covariance[i * p + i];
      for (int j = 0; j < i; j++) {
        covariance[j * p + i] = covariance[i * p + j];
      }
      Deadline.poll(Equilibration.PER_ENTRY * i);
    }
    // With S = XᵀX/n, the intensity is Σₜ‖xₜxₜᵀ − S‖²/n² over ‖S − (tr S/p)·I‖², and at most 1.
    double rescale = Math.pow((n - 1.0) / n, 2);
    double noise = (fourthMoment(returns, n, p) - rescale * squares) / n;
    double distance = rescale * (squares - trace * trace / p);
    boolean told = noise > 0 && distance > 1e-14 * squares;
    return new SampleMoments(mean, covariance, told ? Math.min(1, noise / distance) : 0);
  }

  /** Measuring from the first period gives a constant return a variance of exactly zero. */
  private static double[] centre(double[] x, int n, int p) {
    double[] mean = new double[p];
    for (int t = 0; t < n; t++) {
      for (int j = 0; j < p; j++) {
        mean[j] += x[t * p + j] - x[j];
      }
    }
    Arrays.setAll(mean, j -> x[j] + mean[j] / n);
    for (int t = 0; t < n; t++) {
      for (int j = 0; j < p; j++) {
        x[t * p + j] -= mean[j];
      }
    }
    return mean;
  }

  private static double fourthMoment(double[] x, int n, int p) {
    double sum = 0;
    for (int t = 0; t < n; t++) {
      double square = 0;
      for (int j = 0; j < p; j++) {
        square += x[t * p + j] * x[t * p + j];
      }
      sum += square * square;
    }
    return sum / n;
  }

  /** Checks a caller's moments, and makes the covariance exactly symmetric. */
  public static SampleMoments given(double[] mean, double[][] rows) {
    int p = mean.length;
    double[] c = new double[p * p];
    boolean square = rows.length == p;
    for (int i = 0; square && i < p; i++) {
      square = rows[i].length == p;
      System.arraycopy(rows[i], 0, c, i * p, square ? p : 0);
    }
    if (!square) {
      throw new IllegalArgumentException(
          "The covariance of " + p + " assets must have " + p + " rows of " + p + " numbers.");
    }
    Arguments.finite("The mean", Tensor.wrap(mean));
    double largest = Arguments.finite("The covariance", Tensor.wrap(c)).normInfinity();
    boolean negative = false;
    for (int i = 0; i < p; i++) {
      negative |= c[i * p + i] < 0;
      for (int j = 0; j < i; j++) {
        if (Math.abs(rows[i][j] - rows[j][i]) > 1e-12 * largest) {
          throw new IllegalArgumentException(
              "The covariance must be symmetric. Give both of its triangles.");
        }
        c[i * p + j] = (rows[i][j] + rows[j][i]) / 2;
        c[j * p + i] = c[i * p + j];
      }
    }
    if (negative || !isSemidefinite(c, p, largest)) {
      throw new IllegalArgumentException(
          "This is no covariance, since it gives some portfolio a negative variance."
              + " Rounded entries can do that, and so can entries from different periods.");
    }
    return new SampleMoments(mean.clone(), c, Double.NaN);
  }

  private static boolean isSemidefinite(double[] c, int p, double largest) {
    return Site.onHost(
        Precision.F64,
        site -> {
          Dense shifted = site.identity(p);
          double ridge = 2 * Rounding.allowance(p * largest, p) + Double.MIN_NORMAL;
          shifted.combine(ridge, shifted, 1, site.place(Dense.wrap(c, Shape.of(p, p))));
          return Factorisations.cholesky(shifted);
        });
  }
}
