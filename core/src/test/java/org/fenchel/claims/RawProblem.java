package org.fenchel.claims;

import static org.fenchel.function.Functions.huber;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.leastSquares;
import static org.fenchel.function.Functions.linear;
import static org.fenchel.function.Functions.logistic;
import static org.fenchel.function.Functions.quadratic;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Sets.affine;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.halfSpace;
import static org.fenchel.function.Sets.nonNegative;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.operator.Operators.gradient;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Custom;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Problem;

/**
 * A {@link Problem} in raw units whose optimum is known exactly.
 *
 * @param objective evaluates a point without the rounding of its products, and without constraints
 */
record RawProblem(
    String kind, Problem problem, double optimum, ToDoubleFunction<double[]> objective) {
  private static final int KINDS = 11;
  private static final int SIZE = 4;
  private static final int ROWS = 16;

  static RawProblem of(int seed) {
    Distortion distortion = Distortion.of(seed);
    Random random = Distortion.random(~seed);
    double w = distortion.objectiveScale();
    return switch (seed % KINDS) {
      case 0 -> step(distortion, random);
      case 1 -> linearProgram(distortion, random, false);
      case 2 -> linearProgram(distortion, random, true);
      case 3 -> quadraticForm(distortion, random);
      default -> new Fit(distortion, random).pose(seed % KINDS - 4, w);
    };
  }

  /** A jump of 1 between two runs of {@code n} shrinks by {@code 2λ/n}. */
  private static RawProblem step(Distortion distortion, Random random) {
    int n = 2 << random.nextInt(2);
    double lambda = 0.25;
    double w = distortion.objectiveScale();
    double[] y = new double[2 * n];
    Arrays.setAll(y, i -> distortion.offset() + (i < n ? 0 : 1));
    return new RawProblem(
        "a step",
        Problem.minimize(squaredDistance(Tensor.wrap(y)).times(w))
            .plus(l1(lambda * w), gradient(Shape.of(2 * n))),
        w * (lambda - lambda * lambda / n),
        x ->
            w
                * IntStream.range(0, 2 * n)
                    .mapToDouble(
                        i ->
                            Math.pow(x[i] - y[i], 2) / 2
                                + (i > 0 ? lambda * Math.abs(x[i] - x[i - 1]) : 0))
                    .sum());
  }

  /** The cost is the row's multiple plus positive reduced costs for the variables at a bound. */
  private static RawProblem linearProgram(Distortion distortion, Random random, boolean equation) {
    double[] units = distortion.columnScales(SIZE);
    double[] row = new double[SIZE];
    double[] cost = new double[SIZE];
    double[] low = new double[SIZE];
    double[] high = new double[SIZE];
    double[] best = new double[SIZE];
    for (int j = 0; j < SIZE; j++) {
      int entry = 1 + random.nextInt(4);
      double origin = j == 1 ? distortion.offset() : 0;
      row[j] = entry * units[j];
      cost[j] = (j == 0 ? -entry : 1 + random.nextInt(3) - entry) * units[j];
      cost[j] *= distortion.objectiveScale();
      low[j] = origin / units[j];
      high[j] = random.nextBoolean() ? Double.POSITIVE_INFINITY : (origin + 8) / units[j];
      best[j] = j == 0 ? 3 / units[j] : low[j];
    }
    double side = dot(row, best, 0);
    ConvexFunction constraint =
        equation
            ? affine(dense(new double[][] {row}), Tensor.wrap(new double[] {side}))
            : halfSpace(Tensor.wrap(row), side);
    return new RawProblem(
        "a linear program",
        Problem.minimize(linear(Tensor.wrap(cost)))
            .subjectTo(box(Tensor.wrap(low), Tensor.wrap(high)))
            .subjectTo(constraint),
        dot(cost, best, 0),
        x -> dot(cost, x, 0));
  }

  /** With {@code q = −Qx*} the optimum is {@code ⟨q, x*⟩/2}. */
  private static RawProblem quadraticForm(Distortion distortion, Random random) {
    double[] units = distortion.columnScales(SIZE);
    double[][] q = new double[SIZE][SIZE];
    double[] best = new double[SIZE];
    for (int j = 0; j < SIZE; j++) {
      best[j] = (1 + random.nextInt(4)) / units[j];
      for (int k = 0; k <= j; k++) {
        double entry = k == j ? SIZE : random.nextInt(3) - 1;
        q[j][k] = entry * units[j] * units[k] * distortion.objectiveScale();
        q[k][j] = q[j][k];
      }
    }
    double[] slope = Arrays.stream(q).mapToDouble(row -> -dot(row, best, 0)).toArray();
    return new RawProblem(
        "a quadratic",
        Problem.minimize(quadratic(dense(q), Tensor.wrap(slope))),
        dot(slope, best, 0) / 2,
        x ->
            dot(Arrays.stream(q).mapToDouble(row -> dot(row, x, 0) / 2).toArray(), x, 0)
                + dot(slope, x, 0));
  }

  /** Returns {@code ⟨a, x⟩ − b}, rounded once. */
  private static double dot(double[] a, double[] x, double b) {
    if (!Arrays.stream(x).allMatch(Double::isFinite)) {
      return Double.NaN;
    }
    BigDecimal sum = new BigDecimal(-b);
    for (int j = 0; j < a.length; j++) {
      sum = sum.add(new BigDecimal(a[j]).multiply(new BigDecimal(x[j])));
    }
    return sum.doubleValue();
  }

  /**
   * A regression with an intercept, in which each row stands twice with opposite residuals, so the
   * slopes of any even loss cancel. The offset is in the target, and in half of them in a column.
   */
  private static final class Fit {
    final double[][] a = new double[ROWS][SIZE];
    final double[] b = new double[ROWS];
    final double[] fitted = new double[ROWS];
    final double[] best = new double[SIZE];
    final double[] units;

    Fit(Distortion distortion, Random random) {
      units = distortion.columnScales(SIZE);
      double inColumn = random.nextBoolean() ? distortion.offset() : 0;
      double[] plain = {1 + distortion.offset() - inColumn, 1, 1 + random.nextInt(3), 0};
      Arrays.setAll(best, j -> plain[j] / units[j]);
      for (int i = 0; i < ROWS; i += 2) {
        for (int j = 0; j < SIZE; j++) {
          double entry = j == 0 ? 1 : random.nextInt(9) - 4 + (j == 1 ? inColumn : 0);
          a[i][j] = entry * units[j];
        }
        a[i + 1] = a[i];
        double residual = (1 + random.nextInt(8)) / 4.0;
        fitted[i] = dot(a[i], best, 0);
        fitted[i + 1] = fitted[i];
        b[i] = fitted[i] + residual;
        b[i + 1] = fitted[i] - residual;
      }
    }

    double loss(double[] x, double[] target, DoubleUnaryOperator each) {
      return IntStream.range(0, ROWS).mapToDouble(i -> dot(a[i], x, target[i])).map(each).sum();
    }

    RawProblem pose(int kind, double w) {
      Tensor target = Tensor.wrap(b);
      Problem squares = Problem.minimize(leastSquares(dense(a), target).times(w));
      ToDoubleFunction<double[]> sumOfSquares = x -> w * loss(x, b, r -> r * r / 2);
      double[] last = {0, 0, 0, w * units[SIZE - 1]};
      return switch (kind) {
        case 0 -> planted("least squares", squares, sumOfSquares);
        case 1 ->
            planted(
                "non-negative least squares",
                squares.plus(linear(Tensor.wrap(last))).subjectTo(nonNegative()),
                x -> sumOfSquares.applyAsDouble(x) + dot(last, x, 0));
        case 2 ->
            planted(
                "a lasso",
                squares.plus(l1(Tensor.wrap(last))),
                x -> sumOfSquares.applyAsDouble(x) + Math.abs(dot(last, x, 0)));
        case 3 ->
            planted(
                "a Huber fit",
                Problem.minimize(huber(1).shiftedBy(target).times(w), dense(a)),
                x -> w * loss(x, b, r -> Math.abs(r) > 1 ? Math.abs(r) - 0.5 : r * r / 2));
        case 4 ->
            planted(
                "least absolute deviations",
                Problem.minimize(l1(w).shiftedBy(target), dense(a)),
                x -> w * loss(x, b, Math::abs));
        case 5 -> planted("a logistic fit", opposedLabels(w), x -> w * logisticLoss(x));
        default -> planted("a user's function", Problem.minimize(custom(w)), sumOfSquares);
      };
    }

    private RawProblem planted(String kind, Problem problem, ToDoubleFunction<double[]> value) {
      return new RawProblem(kind, problem, value.applyAsDouble(best), value);
    }

    private Problem opposedLabels(double w) {
      Tensor labels =
          Tensor.wrap(IntStream.range(0, ROWS).mapToDouble(i -> i % 2 * 2 - 1).toArray());
      return Problem.minimize(logistic(labels).shiftedBy(Tensor.wrap(fitted)).times(w), dense(a));
    }

    /** The mean of the losses for the two labels. */
    private double logisticLoss(double[] x) {
      return loss(x, fitted, r -> Math.abs(r) / 2 + Math.log1p(Math.exp(-Math.abs(r))));
    }

    private ConvexFunction custom(double w) {
      return Custom.mean(
          SIZE,
          ROWS,
          (i, x, g) -> {
            double r = -b[i];
            for (int j = 0; j < SIZE; j++) {
              r += a[i][j] * x[j];
            }
            for (int j = 0; j < SIZE; j++) {
              g[j] = ROWS * w * r * a[i][j];
            }
            return ROWS * w * r * r / 2;
          });
    }
  }
}
