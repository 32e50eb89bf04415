package org.fenchel.regression;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;

/** Rows with a planted model, in both forms, and the objective written out plainly. */
record Planted(int n, int p, double[] x, double[] y) {
  static Planted of(int n, int p, double density, Loss loss) {
    Random random = new Random(31L * n + p);
    double[] x = new double[n * p];
    double[] y = new double[n];
    for (int i = 0; i < n; i++) {
      double common = random.nextGaussian();
      for (int j = 0; j < p; j++) {
        boolean stored = j == 0 || random.nextDouble() < density;
        x[i * p + j] = stored ? (1 + j % 3) * (1 + random.nextGaussian() + common / 2) : 0;
        y[i] += (j < 3 ? 0.5 : j < 6 ? -0.5 : 0) * x[i * p + j];
      }
      y[i] += 0.3 + (i % 10 == 0 ? 8 : 1) * random.nextGaussian();
      y[i] = loss.type() == Loss.Type.LOGISTIC ? Math.signum(y[i]) : y[i];
    }
    return new Planted(n, p, x, y);
  }

  Regression dense() {
    return Regression.of(Tensor.wrap(x, n, p), y);
  }

  Regression sparse() {
    int[] entries = IntStream.range(0, n * p).filter(e -> x[e] != 0).toArray();
    int[] starts = new int[n + 1];
    Arrays.stream(entries).forEach(e -> starts[e / p + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] columns = Arrays.stream(entries).map(e -> e % p).toArray();
    return Regression.of(
        SparseMatrix.wrap(
            p, starts, columns, Arrays.stream(entries).mapToDouble(e -> x[e]).toArray()),
        y);
  }

  Planted times(double factor) {
    return new Planted(n, p, x, Arrays.stream(y).map(value -> value * factor).toArray());
  }

  double objective(RegressionModel model) {
    double[] z = model.predict(Tensor.wrap(x, n, p));
    double delta = model.loss().delta().orElse(Double.POSITIVE_INFINITY);
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double miss = Math.abs(z[i] - y[i]);
      double huber = miss <= delta ? miss * miss / 2 : delta * (miss - delta / 2);
      sum +=
          (model.loss().equals(Loss.logistic()) ? Math.log1p(Math.exp(-y[i] * z[i])) : huber) / n;
    }
    double[] w = model.coefficients();
    double r = model.penalty().l1Ratio();
    for (int j = 0; j < p; j++) {
      double v = model.penalty().type() == Penalty.Type.TV ? w[j] - w[Math.max(0, j - 1)] : w[j];
      sum += model.alpha() * (r * Math.abs(v) + (1 - r) * v * v / 2);
    }
    return sum;
  }

  /** Returns the largest violation of the optimality conditions, the intercept's included. */
  double violation(RegressionModel model) {
    double[] z = model.predict(Tensor.wrap(x, n, p));
    double delta = model.loss().delta().orElse(Double.POSITIVE_INFINITY);
    double[] g = new double[p];
    double total = 0;
    for (int i = 0; i < n; i++) {
      double clipped = Math.max(-delta, Math.min(delta, z[i] - y[i]));
      double slope =
          model.loss().equals(Loss.logistic()) ? -y[i] / (1 + Math.exp(y[i] * z[i])) : clipped;
      total += slope / n;
      for (int j = 0; j < p; j++) {
        g[j] += slope * x[i * p + j] / n;
      }
    }
    double[] w = model.coefficients();
    boolean tv = model.penalty().type() == Penalty.Type.TV;
    double worst = Math.abs(total);
    double slope = 0;
    for (int j = p - 1; j >= 0; j--) {
      double l1 = tv && j == 0 ? 0 : model.alpha() * model.penalty().l1Ratio();
      double v = tv && j > 0 ? w[j] - w[j - 1] : w[j];
      slope = g[j] + (tv ? slope : (model.alpha() - l1) * v);
      worst =
          Math.max(worst, v == 0 ? Math.abs(slope) - l1 : Math.abs(slope + Math.copySign(l1, v)));
    }
    return worst;
  }
}
