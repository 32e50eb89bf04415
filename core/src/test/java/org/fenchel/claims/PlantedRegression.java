package org.fenchel.claims;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionModel;

/**
 * Rows that are built around coefficients {@code w}, so that the loss's slopes {@code θ} sum to
 * zero and {@code −Xᵀθ} is a subgradient of the penalty. The entries that close those sums are
 * rounded to 2⁻²², to stay exact on an offset. That costs the planted point 1e-14 of its objective
 * at most, since the error is of second order.
 */
final class PlantedRegression {
  private static final double GRID = 0x1p-22;

  private final Random random;
  private final Distortion distortion;
  private final Penalty penalty;
  private final boolean intercept;
  private final int p;
  private final double[] scales;

  /** The coefficients before the distortion: whole numbers. */
  private final double[] whole;

  private final double[] w;
  private final List<double[]> rows = new ArrayList<>();
  private final List<Double> targets = new ArrayList<>();
  private final Loss loss;
  private final double offset;
  private final double optimum;

  /** α times the number of rows. */
  private double weight;

  PlantedRegression(long seed, Loss.Type type, Penalty penalty) {
    this.penalty = penalty;
    random = Distortion.random(seed ^ 0x5eed0000L);
    distortion = Distortion.of(seed);
    intercept = distortion.offset() > 0 || random.nextBoolean();
    offset = distortion.offset();
    p = 1 + random.nextInt(7);
    scales = distortion.columnScales(p);
    boolean logistic = type == Loss.Type.LOGISTIC;
    double unit =
        logistic ? Math.log(2) : Math.scalb(1.0, Math.getExponent(distortion.objectiveScale()) / 2);
    // A penalty that leaves a column in small units its coefficient hardly touches the others.
    boolean selects = penalty.type() != Penalty.Type.NONE && penalty.type() != Penalty.Type.TV;
    int surely = random.nextInt(p);
    whole = new double[p];
    w = new double[p];
    for (int j = 0; j < p; j++) {
      whole[j] =
          j == surely ? 1 : selects && scales[j] < scales[surely] ? 0 : random.nextInt(3) - 1;
      w[j] = unit * whole[j] / scales[j];
    }
    double noise = random.nextBoolean() ? 0.25 : Math.scalb(1.0, -random.nextInt(17));
    if (logistic) {
      plantClasses(products(0.4));
    } else {
      plantResiduals(products(8 * noise * unit), noise, unit, type == Loss.Type.HUBER);
    }
    loss =
        logistic
            ? Loss.logistic()
            : type == Loss.Type.HUBER ? Loss.huber(3 * noise * unit) : Loss.squared();
    // An offset changes only the intercept, and so not the optimum.
    optimum = objective(w, 0, 0);
  }

  /** Chooses the weight, and returns {@code Xᵀθ} in each column's own units, up to a size. */
  private double[] products(double size) {
    double r = penalty.l1Ratio();
    double[] g = new double[p];
    double largest = 0;
    double after = 0;
    for (int j = p - 1; j >= 0 && penalty.type() != Penalty.Type.NONE; j--) {
      if (penalty.type() == Penalty.Type.TV) {
        double own = j == 0 ? 0 : w[j] != w[j - 1] ? Math.signum(w[j] - w[j - 1]) : fraction();
        g[j] = after - own;
        after = own;
      } else {
        g[j] = -r * Math.signum(w[j]) - (1 - r) * w[j];
      }
      largest = Math.max(largest, Math.abs(g[j]) / scales[j]);
    }
    weight =
        penalty.type() == Penalty.Type.NONE
            ? 0
            : Math.scalb(1.0, Math.getExponent(size / (largest > 0 ? largest : 1)));
    for (int j = 0; j < p; j++) {
      g[j] =
          w[j] == 0 && penalty.type() != Penalty.Type.TV
              ? fraction() * Math.min(size, r * weight / scales[j])
              : weight * g[j] / scales[j];
    }
    return g;
  }

  private double fraction() {
    return (random.nextInt(7) - 3) / 4.0;
  }

  private double[] randomRow(int range) {
    int common = random.nextInt(2 * range + 1) - range;
    double[] x = new double[p];
    Arrays.setAll(
        x, j -> random.nextInt(3) == 0 ? 0 : common + random.nextInt(2 * range + 1) - range);
    return x;
  }

  private double wholePrediction(double[] x) {
    return IntStream.range(0, p).mapToDouble(j -> x[j] * whole[j]).sum();
  }

  /** Random rows with random slopes, and four that close the sums. Outliers have slopes of ±δ. */
  private void plantResiduals(double[] g, double noise, double unit, boolean outliers) {
    int pairs = 2 * p + 4 + random.nextInt(12);
    double[] missing = new double[p];
    Arrays.setAll(missing, j -> g[j] / noise / unit);
    for (int i = 0, slope = 0; i < 2 * pairs + 4; i++) {
      slope = i % 2 == 1 ? -slope : i < 2 * pairs ? random.nextInt(4) : 2;
      double[] x = randomRow(4);
      for (int j = 0; j < p; j++) {
        x[j] =
            i < 2 * pairs
                ? x[j]
                : GRID * Math.rint(missing[j] / slope / (2 * pairs + 4 - i) / GRID);
        missing[j] -= slope * x[j];
      }
      int beyond = outliers && Math.abs(slope) == 3 ? 1 + random.nextInt(20) : 1;
      rows.add(x);
      targets.add(unit * (wholePrediction(x) - noise * slope * beyond));
    }
  }

  /**
   * Points whose odds are {@code 2ᵏ : 1} occur with the classes in that ratio, so their slopes
   * cancel. A mirrored pair of rows on each axis then gives that column its product.
   */
  private void plantClasses(double[] g) {
    for (int point = 0; point < 3 * p + 4; point++) {
      double[] x = point <= p ? new double[p] : randomRow(1);
      if (point < p) {
        x[point] = 1;
      }
      int k = (int) wholePrediction(x);
      for (int copy = 0; Math.abs(k) <= 2 && copy <= 1 << Math.abs(k); copy++) {
        rows.add(x);
        targets.add((copy == 0) == (k < 0) ? 1.0 : -1.0);
      }
    }
    for (int j = 0; j < p; j++) {
      double label = g[j] > 0 ? -1 : 1;
      double a = 0;
      for (int round = 0; round < 200; round++) {
        a = Math.abs(g[j]) / 2 * (1 + Math.pow(2, label * a * whole[j]));
      }
      for (int side = -1; side <= 1; side += 2) {
        double[] x = new double[p];
        x[j] = side * GRID * Math.rint(a / GRID);
        rows.add(x);
        targets.add(side * label);
      }
    }
  }

  private double entry(int i, int j, double shift) {
    return (rows.get(i)[j] + (j % 3 == 2 ? 0 : shift)) * scales[j];
  }

  private double target(int i, double shift) {
    return loss.type() == Loss.Type.LOGISTIC
        ? targets.get(i)
        : targets.get(i) + Math.scalb(shift, Math.getExponent(distortion.objectiveScale()) / 2);
  }

  Regression problem(boolean sparse) {
    int n = rows.size();
    double[] x = new double[n * p];
    Arrays.setAll(x, e -> entry(e / p, e % p, offset));
    double[] y = new double[n];
    Arrays.setAll(y, i -> target(i, offset));
    int[] stored = IntStream.range(0, n * p).filter(e -> x[e] != 0).toArray();
    int[] starts = new int[n + 1];
    Arrays.stream(stored).forEach(e -> starts[e / p + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    Regression problem =
        sparse
            ? Regression.of(
                SparseMatrix.wrap(
                    p,
                    starts,
                    Arrays.stream(stored).map(e -> e % p).toArray(),
                    Arrays.stream(stored).mapToDouble(e -> x[e]).toArray()),
                y)
            : Regression.of(Tensor.wrap(x, n, p), y);
    problem = problem.loss(loss).penalty(penalty).alpha(weight / n);
    return intercept ? problem : problem.withoutIntercept();
  }

  double optimum() {
    return optimum;
  }

  double objective(RegressionModel model) {
    return objective(model.coefficients(), model.intercept(), offset);
  }

  /** The predictions are exact, so that no offset cancels in them. */
  private double objective(double[] coefficients, double b, double shift) {
    double delta = loss.delta().orElse(Double.POSITIVE_INFINITY);
    double sum = 0;
    for (int i = 0; i < rows.size(); i++) {
      BigDecimal z = new BigDecimal(b);
      for (int j = 0; j < p; j++) {
        z = z.add(new BigDecimal(entry(i, j, shift)).multiply(new BigDecimal(coefficients[j])));
      }
      double miss = z.subtract(new BigDecimal(target(i, shift))).abs().doubleValue();
      sum +=
          loss.type() == Loss.Type.LOGISTIC
              ? Math.log1p(Math.exp(-targets.get(i) * z.doubleValue()))
              : miss <= delta ? miss * miss / 2 : delta * (miss - delta / 2);
    }
    double r = penalty.l1Ratio();
    for (int j = 0; j < p; j++) {
      double v =
          coefficients[j]
              - (penalty.type() == Penalty.Type.TV ? coefficients[Math.max(0, j - 1)] : 0);
      sum += weight * (r * Math.abs(v) + (1 - r) * v * v / 2);
    }
    return sum / rows.size();
  }

  @Override
  public String toString() {
    return "%s, %s, %d x %d, %s".formatted(loss, penalty, rows.size(), p, distortion);
  }
}
