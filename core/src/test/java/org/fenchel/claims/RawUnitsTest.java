package org.fenchel.claims;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.function.Functions.huber;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.leastSquares;
import static org.fenchel.function.Functions.linear;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Sets.affine;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.halfSpace;
import static org.fenchel.function.Sets.nonNegative;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.operator.Operators.gradient;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.fenchel.imaging.Denoise;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Problem;
import org.fenchel.solver.Result;
import org.fenchel.solver.Solution;
import org.fenchel.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems in raw units, on which a residual in norms over all variables says too little. */
class RawUnitsTest {
  private static final Options OPTIONS = Options.defaults().backend(Backend.REFERENCE);
  private static final Options BRIEF = OPTIONS.maxIterations(3000);

  private static Tensor vector(double... values) {
    return Tensor.wrap(values);
  }

  /** Returns revenues in dollars and rates, which fit the target exactly. */
  private static double[][] dollarsAndRates(double[] target) {
    Random random = new Random(1);
    double[][] rows = new double[target.length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = new double[] {1e6 * (1 + random.nextDouble()), 0.05 * random.nextDouble()};
      target[i] = rows[i][0] / 1e6 + 100 * rows[i][1];
    }
    return rows;
  }

  @Test
  void aColumnInSmallUnitsIsFittedAndAnExactFitSaysThatRoundingEndedIt() {
    double[] target = new double[50];
    double[][] rows = dollarsAndRates(target);
    for (Problem problem :
        List.of(
            Problem.minimize(leastSquares(dense(rows), vector(target))),
            Problem.minimize(huber(1).shiftedBy(vector(target)), dense(rows)))) {
      Solution result = problem.solve(OPTIONS);
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.solution().toDoubleArray()[1]).isCloseTo(100, within(1e-9));
      assertThat(result.warnings()).singleElement().asString().contains("rounding ended");
    }
  }

  @Test
  void aMethodThatCannotReachTheSmallColumnSaysWhatHelps() {
    double[] target = new double[50];
    double[][] rows = dollarsAndRates(target);
    for (Problem problem :
        List.of(
            Problem.minimize(leastSquares(dense(rows), vector(target))).subjectTo(nonNegative()),
            Problem.minimize(l1(1).shiftedBy(vector(target)), dense(rows)))) {
      Solution result = problem.solve(BRIEF);
      assertThat(result.objective()).isGreaterThan(1);
      assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
      assertThat(result.warnings()).singleElement().asString().contains("scaling");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {86400, 1})
  void aLineInUnixTimeIsFittedThoughItsColumnsAreNearlyParallel(double seconds) {
    double[][] rows = new double[32][];
    double[] target = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = new double[] {1, 1.7e9 + seconds * (i / 2)};
      target[i] = 20 + i / 2 + (i % 2 == 0 ? 1 : -1);
    }
    Solution result = Problem.minimize(leastSquares(dense(rows), vector(target))).solve(BRIEF);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isCloseTo(rows.length / 2.0, within(1e-3));
  }

  @Test
  void aLargeVariableHidesNoViolationOfASmallOne() {
    Solution contradiction =
        Problem.minimize(squaredDistance(vector(1e7, 0)))
            .subjectTo(box(vector(0, 0), vector(1e8, 1)))
            .subjectTo(halfSpace(vector(0, -1), -2))
            .solve(BRIEF);
    assertThat(contradiction.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(contradiction.warnings()).singleElement().asString().contains("misses");

    Solution equality =
        Problem.minimize(squaredDistance(vector(0, 0, 1e7)))
            .subjectTo(nonNegative())
            .subjectTo(affine(dense(new double[][] {{1, 1, 0}}), vector(1)))
            .solve(OPTIONS);
    assertThat(equality.status()).isEqualTo(Status.CONVERGED);
    assertThat(equality.objective()).isCloseTo(0.25, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e9, Double.POSITIVE_INFINITY})
  void aSmallCostOnALargeVariableIsNotOverlooked(double limit) {
    Solution result =
        Problem.minimize(linear(vector(-1e-7, 1)))
            .subjectTo(box(vector(0, 0), vector(limit, Double.POSITIVE_INFINITY)))
            .solve(BRIEF);
    assertThat(result.objective()).isGreaterThan(-1);
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e5, 1e7, 1e9})
  void aStepHasTheSameOptimumOnEveryOffset(double offset) {
    double[] y = new double[100];
    Arrays.setAll(y, i -> offset + i / 50);
    for (Result<Tensor> result :
        List.of(
            Problem.minimize(squaredDistance(vector(y)))
                .plus(l1(0.5), gradient(Shape.of(y.length)))
                .solve(OPTIONS),
            Denoise.totalVariation(Tensor.wrap(y, 1, y.length)).lambda(0.5).solve(OPTIONS))) {
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.objective()).isBetween(0.495, 0.4952);
      assertThat(result.lowerBound().orElseThrow()).isBetween(0.4948, 0.495);
      if (offset == 0 || offset == 1e9) {
        assertThat(result.warnings().isEmpty()).isEqualTo(offset == 0);
      }
    }
  }

  @Test
  void aBoxFarWiderThanTheSolutionTakesNoLongerThanNone() {
    double[][] rows = {{1, 2}, {3, -1}, {2, 2}, {-1, 4}};
    Problem free = Problem.minimize(huber(1).shiftedBy(vector(1, 7, -3, 2)), dense(rows));
    Solution half = free.subjectTo(box(-1e12, Double.POSITIVE_INFINITY)).solve(OPTIONS);
    Solution boxed = free.subjectTo(box(-1e12, 1e12)).solve(OPTIONS);
    assertThat(boxed.status()).isEqualTo(Status.CONVERGED);
    assertThat(boxed.iterations()).isEqualTo(half.iterations());
    assertThat(boxed.objective()).isCloseTo(free.solve(OPTIONS).objective(), within(1e-6));
    assertThat(boxed.warnings()).singleElement().asString().contains("bound is loose");
  }
}
