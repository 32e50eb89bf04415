package org.fenchel.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.claims.Audit;
import org.fenchel.claims.Distortion;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.nonsmooth.Fista;
import org.junit.jupiter.api.Test;

/** A logistic model gets a warning exactly when it has no finite optimum. */
class SeparationTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE).threads(1);

  private static List<String> separations(Result<?> result) {
    return result.warnings().stream().filter(warning -> warning.contains("separated")).toList();
  }

  private static Regression logistic(int p, double[] x, double... y) {
    return Regression.of(Tensor.wrap(x, y.length, p), y).loss(Loss.logistic());
  }

  /**
   * The first rows come in pairs of both classes, and span the plane {@code x₁ = x₂}. The others
   * are on their own class's side of it, but for any that are put across.
   */
  private static Planted aroundAPlane(int seed, int across) {
    Random random = Distortion.random(~seed);
    Distortion distortion = Distortion.of(seed);
    int p = 3 + random.nextInt(6);
    int tied = 2 * (p + 3);
    int n = tied + 4 + random.nextInt(60);
    double[] x = new double[n * p];
    double[] y = new double[n];
    for (int i = 0; i < n; i++) {
      y[i] = i % 2 == 0 ? 1 : -1;
      for (int j = 0; j < p; j++) {
        boolean twin = i < tied && i % 2 == 1;
        x[i * p + j] =
            twin ? x[(i - 1) * p + j] : i < 2 * p ? (i / 2 == j ? 40 : 0) : random.nextInt(81) - 40;
      }
      double side = i < tied ? 0 : (i >= n - across ? -1 : 1) * y[i] * (1 + random.nextInt(3));
      x[i * p + 1] = x[i * p] + side;
    }
    double[] scales = distortion.columnScales(p);
    Arrays.setAll(x, e -> (x[e] + distortion.offset()) * scales[e % p]);
    return new Planted(n, p, x, y);
  }

  @Test
  void aPlaneThroughTiedRowsIsFoundAndOneRowAcrossItEndsTheWarning() {
    for (int seed : Audit.seeds(40)) {
      Planted data = aroundAPlane(seed, 0);
      Regression problem = (seed % 2 == 0 ? data.dense() : data.sparse()).loss(Loss.logistic());
      // The search does not depend on how far a method has come.
      Result<RegressionModel> result =
          seed % 3 == 0
              ? problem.using(new Fista()).solve(OPTIONS.maxIterations(5))
              : problem.solve(OPTIONS);
      assertThat(separations(result))
          .as("seed %d", seed)
          .singleElement()
          .asString()
          .containsPattern("a combination of features (1 and 2|2 and 1),");
      // The tied rows cost log 2 each, and the others tend to nothing.
      assertThat(result.lowerBound().orElseThrow())
          .as("seed %d", seed)
          .isLessThanOrEqualTo(2 * (data.p() + 3) * Math.log(2) / data.n());

      Regression finite = aroundAPlane(seed, 1).dense().loss(Loss.logistic());
      assertThat(separations(finite.solve(OPTIONS.maxIterations(seed % 3 == 0 ? 0 : 100))))
          .as("seed %d", seed)
          .isEmpty();
    }
  }

  @Test
  void aColumnThatOnlyOneClassHasIsNamed() {
    double[] x = {1, 0, 1, 0, 2, 0, 2, 0, 3, 0, 1, 1, 3, 1};
    Regression problem =
        logistic(2, x, 0, 1, 0, 1, 0, 1, 1).featureNames(List.of("age", "rare")::get);
    for (Regression form : List.of(problem, problem.withoutIntercept(), problem.standardized())) {
      assertThat(separations(form.solve(OPTIONS)))
          .singleElement()
          .asString()
          .contains("by feature rare,", "no finite", "penalty");
    }
    assertThat(problem.penalty(Penalty.ridge()).alpha(1e-9).solve(OPTIONS).warnings()).isEmpty();
    assertThat(problem.penalty(Penalty.lasso()).alpha(1e-6).solve(OPTIONS).warnings()).isEmpty();
  }

  @Test
  void aThresholdAwayFromZeroTakesAnIntercept() {
    Regression problem = logistic(1, new double[] {1, 2, 3, 4}, 0, 0, 1, 1);
    assertThat(separations(problem.solve(OPTIONS))).hasSize(1);
    assertThat(problem.withoutIntercept().solve(OPTIONS).warnings()).isEmpty();
  }

  @Test
  void theNarrowestOverlapAndTheFarthestRowStillHaveAnOptimum() {
    double[] narrow = {-2, -1, 1e-9, 0, 1, 2};
    assertThat(separations(logistic(1, narrow, 0, 0, 0, 1, 1, 1).solve(OPTIONS))).isEmpty();
    double[] far = {-1e6, -1, -1, -1, 1, 1, 1, 1e6};
    assertThat(logistic(1, far, 0, 0, 0, 1, 0, 1, 1, 1).solve(OPTIONS).warnings()).isEmpty();
  }

  @Test
  void totalVariationLeavesTheSumOfTheColumnsFree() {
    double[] x = {3, -4, -4, 2, -2, 3, 4, -2};
    Regression problem = logistic(2, x, 0, 0, 1, 1).penalty(Penalty.totalVariation()).alpha(0.1);
    assertThat(separations(problem.solve(OPTIONS))).singleElement().asString().contains("the sum");
    assertThat(separations(problem.pathLength(3).path(OPTIONS))).hasSize(1);
    assertThat(
            logistic(2, x, 0, 1, 0, 1)
                .penalty(Penalty.totalVariation())
                .alpha(0.1)
                .solve(OPTIONS)
                .warnings())
        .isEmpty();
  }

  @Test
  void aFoldThatLosesTheOnlyOverlapIsReported() {
    Regression problem = logistic(1, new double[] {1, 2, 4, 3, 5, 6}, 0, 0, 0, 1, 1, 1);
    assertThat(problem.solve(OPTIONS).warnings()).isEmpty();
    assertThat(separations(problem.crossValidate(3, 0, OPTIONS)))
        .singleElement()
        .asString()
        .startsWith("In a fold: ");
  }

  @Test
  void sparseDataThatIsTooLargeToFactoriseIsSearchedColumnByColumn() {
    // Each column has one row of each class, but for the last, whose rows are both positive.
    int n = 6000;
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    SparseMatrix x =
        SparseMatrix.wrap(
            n / 2,
            IntStream.rangeClosed(0, n).toArray(),
            IntStream.range(0, n).map(i -> i / 2).toArray(),
            ones);
    double[] y = IntStream.range(0, n).mapToDouble(i -> i == n - 2 ? 1 : i % 2).toArray();
    assertThat(separations(Regression.of(x, y).loss(Loss.logistic()).solve(OPTIONS)))
        .singleElement()
        .asString()
        .contains("by feature 3000,");
  }
}
