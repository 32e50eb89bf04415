package org.fenchel.claims;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionModel;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.stochastic.Adam;
import org.fenchel.solver.stochastic.Saga;
import org.fenchel.solver.stochastic.Sgd;
import org.junit.jupiter.api.Test;

/** What regression says of its fits is true in any units, on any offset and at any size. */
class RegressionClaimsTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE).threads(1);
  private static final double TOLERANCE = 1e-6;

  /** The stochastic methods without variance reduction close a gap too slowly for less. */
  private static final double ROUGH = 1e-2;

  private static final List<Penalty> PENALTIES =
      List.of(
          Penalty.none(),
          Penalty.ridge(),
          Penalty.lasso(),
          Penalty.elasticNet(0.5),
          Penalty.totalVariation());

  private static PlantedRegression planted(int seed) {
    return new PlantedRegression(seed, Loss.Type.values()[seed % 3], PENALTIES.get(seed % 5));
  }

  @Test
  void theDefaultMethodsFindPlantedOptima() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(450)) {
      PlantedRegression planted = planted(seed);
      Result<RegressionModel> result = planted.problem(seed % 2 == 0).solve(OPTIONS);
      audit.check(
          result.method(),
          "seed " + seed + ": " + planted,
          result,
          planted.objective(result.solution()),
          planted.optimum(),
          TOLERANCE);
    }
    audit.assertTruthful(0.93);
  }

  @Test
  void theGeneralMethodsFindPlantedOptima() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(30)) {
      PlantedRegression planted = planted(seed);
      List<Method> methods =
          new ArrayList<>(
              List.of(
                  new ForwardBackward(),
                  new Fista(),
                  new Admm(),
                  new Saga(),
                  new Sgd().averaged()));
      if (seed % 5 < 2) {
        methods.addAll(List.of(new Lbfgs(), new Adam().steps(StepRule.vanishing(0.1))));
      }
      for (Method method : methods) {
        double tolerance = method instanceof Sgd || method instanceof Adam ? ROUGH : TOLERANCE;
        Result<RegressionModel> result =
            planted
                .problem(seed % 2 == 0)
                .using(method)
                .solve(
                    OPTIONS
                        .tolerance(tolerance)
                        .maxIterations(
                            method instanceof Saga || tolerance == ROUGH ? 10_000 : 3000));
        audit.check(
            method.name(),
            "seed " + seed + ": " + planted,
            result,
            planted.objective(result.solution()),
            planted.optimum(),
            tolerance);
      }
    }
    // Total variation across very different units is beyond all of them, and a tiny objective is
    // beyond noisy gradients.
    audit.assertTruthful(0.8, Map.of("saga", 0.7, "sgd", 0.3, "adam", 0.3));
  }

  private static int walsh(int wave, int position) {
    return 1 - 2 * (Integer.bitCount(wave & position) % 2);
  }

  /**
   * Walsh functions are orthogonal and have a standard deviation of 1, so the standardised lasso
   * soft-thresholds their coefficients at every α.
   */
  @Test
  void aStandardisedPathIsSoftThresholdingInAnyUnits() {
    Audit audit = new Audit();
    for (int seed : Audit.seeds(40)) {
      Distortion distortion = Distortion.of(seed);
      double unit = Math.scalb(1.0, Math.getExponent(distortion.objectiveScale()) / 2);
      double[] scales = distortion.columnScales(6);
      int[] c = Distortion.random(~seed).ints(7, 1, 100).toArray();
      double[] x = new double[16 * 6];
      Arrays.setAll(x, e -> (walsh(1 + e % 6, e / 6) + distortion.offset()) * scales[e % 6]);
      double[] y = new double[16];
      Arrays.setAll(
          y,
          i ->
              unit
                  * (distortion.offset()
                      + IntStream.range(0, 7).map(k -> c[k] * walsh(1 + k, i)).sum()));
      Regression lasso =
          Regression.of(Tensor.wrap(x, 16, 6), y)
              .penalty(Penalty.lasso())
              .standardized()
              .pathLength(8);
      Result<RegressionPath> result =
          seed % 2 == 0 ? lasso.path(OPTIONS) : lasso.crossValidate(4, seed, OPTIONS);
      RegressionModel model = result.solution().model(result.solution().chosen());
      double alpha = model.alpha();
      double optimum = Math.pow(unit * c[6], 2) / 2;
      double attained = meanSquare(x, y, model) / 2;
      for (int j = 0; j < 6; j++) {
        double size = unit * c[j];
        optimum += size > alpha ? alpha * (size - alpha / 2) : size * size / 2;
        attained += alpha * Math.abs(model.coefficients()[j]) * scales[j];
      }
      audit.check("path", "seed " + seed + ": " + distortion, result, attained, optimum, TOLERANCE);
    }
    audit.assertTruthful(0.95);
  }

  private static double meanSquare(double[] x, double[] y, RegressionModel model) {
    double[] w = model.coefficients();
    double sum = 0;
    for (int i = 0; i < y.length; i++) {
      BigDecimal miss = new BigDecimal(y[i]).subtract(new BigDecimal(model.intercept()));
      for (int j = 0; j < w.length; j++) {
        miss = miss.subtract(new BigDecimal(x[i * w.length + j]).multiply(new BigDecimal(w[j])));
      }
      sum += Math.pow(miss.doubleValue(), 2);
    }
    return sum / y.length;
  }

  /**
   * Pairs of rows share their entries and miss their prediction by opposite amounts. They are too
   * many to factorise, so there is no bound, and the gradient decides.
   */
  @Test
  void largeSparseFitsWithoutABoundStopOnlyNearTheOptimum() {
    Audit audit = new Audit();
    int p = 2200;
    int n = 4 * p;
    for (int seed : Audit.seeds(8)) {
      Random random = Distortion.random(~seed);
      Distortion distortion = Distortion.of(seed);
      double unit = Math.scalb(1.0, Math.getExponent(distortion.objectiveScale()) / 2);
      double noise = Math.scalb(1.0, -random.nextInt(17));
      double[] scales = distortion.columnScales(p);
      int[] whole = random.ints(p, -9, 10).toArray();
      int[] columns = new int[2 * n];
      double[] values = new double[2 * n];
      double[] y = new double[n];
      for (int i = 0; i < n; i += 2) {
        int own = i / 2 % p;
        int other = (own + 1 + random.nextInt(p - 1)) % p;
        int sign = random.nextBoolean() ? 1 : -1;
        for (int row = i; row < i + 2; row++) {
          int first = 2 * row + (own < other ? 0 : 1);
          columns[first] = own;
          values[first] = 4 * scales[own] * (i < n / 2 ? 1 : -1);
          columns[first ^ 1] = other;
          values[first ^ 1] = sign * scales[other];
          double z = 4 * whole[own] * (i < n / 2 ? 1 : -1) + sign * whole[other];
          y[row] = unit * (distortion.offset() + z + (row == i ? noise : -noise));
        }
      }
      SparseMatrix x =
          SparseMatrix.wrap(
              p, IntStream.rangeClosed(0, n).map(i -> 2 * i).toArray(), columns, values);
      Regression problem = Regression.of(x, y);
      Result<RegressionModel> result =
          (seed % 4 == 1 ? problem.using(new Lbfgs()) : problem).solve(OPTIONS);
      double[] z = result.solution().predict(x);
      // Each prediction is rounded to the offset's last digit, which costs under 1e-4 of the least
      // noise.
      double attained =
          IntStream.range(0, n).mapToDouble(i -> Math.pow(z[i] - y[i], 2)).sum() / 2 / n;
      assertThat(result.lowerBound()).isEmpty();
      audit.check(
          result.method() + " without a bound",
          "seed " + seed + ": " + distortion,
          result,
          attained,
          Math.pow(unit * noise, 2) / 2,
          TOLERANCE);
    }
    audit.assertTruthful(0.85);
  }

  /** The powers of years, with a residual that is a fifth difference and so orthogonal to them. */
  private static Regression quarticInYears(int seed, double[] optimum) {
    Random random = Distortion.random(seed);
    int n = 25;
    double[] x = new double[4 * n];
    Arrays.setAll(x, e -> Math.pow(2000 + e / 4, 1 + e % 4));
    double[] y = new double[n];
    int[] difference = {1, -5, 10, -10, 5, -1};
    for (int start = 0; start + 6 <= n; start++) {
      int weight = random.nextInt(7) - 3;
      for (int k = 0; k < 6; k++) {
        y[start + k] += weight * difference[k];
      }
    }
    optimum[0] = Arrays.stream(y).map(r -> r * r).sum() / 2 / n;
    int top = 1 + random.nextInt(3);
    Arrays.setAll(y, i -> y[i] + top * Math.pow(i - 12, 4) / 16);
    return Regression.of(Tensor.wrap(x, n, 4), y);
  }

  @Test
  void nearlyDependentColumnsGetATrueBoundFromEveryMethod() {
    double[] optimum = new double[1];
    for (int seed = 0; seed < 12; seed++) {
      Regression problem = quarticInYears(seed, optimum);
      assertThat(problem.solve(OPTIONS).lowerBound().orElseThrow())
          .isBetween(optimum[0] * (1 - TOLERANCE), optimum[0]);
      // No residual reaches this threshold, so Huber's loss has the same optimum.
      for (Regression other :
          List.of(
              problem.using(new Admm()),
              problem.using(new Fista()),
              problem.loss(Loss.huber(1e4)))) {
        Result<RegressionModel> result = other.solve(OPTIONS.maxIterations(200));
        assertThat(result.lowerBound().orElseThrow())
            .as("seed %d: %s", seed, result)
            .isBetween(0.999 * optimum[0], optimum[0]);
      }
    }
  }

  @Test
  void aSolveThatRoundingEndsSaysSo() {
    Result<RegressionModel> stalled =
        quarticInYears(0, new double[1]).using(new Admm()).solve(OPTIONS.tolerance(1e-9));
    assertThat(stalled.status()).isEqualTo(Status.STALLED);
    assertThat(stalled.warnings()).singleElement().asString().startsWith("Rounding ended a fit");

    // y = x/3, which no double is.
    Regression exact =
        Regression.of(Tensor.wrap(new double[] {3, 6, 12, 33}, 4, 1), new double[] {1, 2, 4, 11});
    for (Regression problem : List.of(exact, exact.using(new Fista()))) {
      Result<RegressionModel> result = problem.solve(OPTIONS);
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.objective()).isLessThan(1e-20);
      assertThat(result.objective() == 0 || result.warnings().get(0).contains("rounding ended"))
          .isTrue();
    }
    Result<RegressionPath> folds = exact.crossValidate(2, 0, OPTIONS);
    assertThat(folds.warnings()).anyMatch(warning -> warning.contains("rounding ended"));
  }

  @Test
  void aColumnThatVariesOnlyInItsLastDigitsLeavesNoBound() {
    // The target is that column less its offset, so the optimum is 0.
    double[] y = {0, 1, 3, 2, 5, 4};
    double[] x = Arrays.stream(y).map(value -> 0x1p52 + value).toArray();
    Regression problem = Regression.of(Tensor.wrap(x, 6, 1), y);
    for (Regression form : List.of(problem, problem.using(new Fista()))) {
      Result<RegressionModel> result = form.solve(OPTIONS);
      assertThat(result.lowerBound()).isEmpty();
      assertThat(result.warnings()).anyMatch(warning -> warning.contains("last digits"));
    }
  }
}
