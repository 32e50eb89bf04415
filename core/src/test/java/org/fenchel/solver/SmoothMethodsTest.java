package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.linear;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Sets.box;
import static org.fenchel.operator.Operators.diagonal;
import static org.fenchel.solver.Examples.REFERENCE;
import static org.fenchel.solver.Examples.assertSolves;
import static org.fenchel.solver.Examples.everyStep;
import static org.fenchel.solver.Examples.vector;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Custom;
import org.fenchel.operator.LinearOperator;
import org.fenchel.solver.Examples.Known;
import org.fenchel.solver.smooth.Bfgs;
import org.fenchel.solver.smooth.Bisection;
import org.fenchel.solver.smooth.ConjugateGradient;
import org.fenchel.solver.smooth.Dfp;
import org.fenchel.solver.smooth.GradientDescent;
import org.fenchel.solver.smooth.HeavyBall;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.smooth.Nesterov;
import org.fenchel.solver.smooth.Newton;
import org.fenchel.solver.smooth.NewtonCg;
import org.fenchel.solver.smooth.NonlinearCg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The smooth methods and their step rules reach known optima and obey their theorems. */
class SmoothMethodsTest {
  private static final Known BOWL = Examples.bowl(1, 2, 5, 10, 30, 100);

  static Stream<Arguments> descents() {
    return Stream.concat(
        Stream.of(
            arguments(new GradientDescent(), 80),
            arguments(new GradientDescent().steps(StepRule.constant(0.2)), 60),
            arguments(new GradientDescent().steps(StepRule.vanishing(0.3)), 400),
            arguments(new GradientDescent().steps(StepRule.exact()), 40),
            arguments(new GradientDescent().steps(StepRule.limited(0.2)), 60),
            arguments(new GradientDescent().steps(StepRule.goldstein()), 80),
            arguments(new GradientDescent().steps(StepRule.strongWolfe()), 80),
            arguments(new HeavyBall().step(0.1, 0.3), 100),
            arguments(new Nesterov().step(0.15), 120),
            arguments(new Newton(), 8),
            arguments(new Newton().pure(), 10),
            arguments(new Newton().hessianEvery(3), 14),
            arguments(new NewtonCg(), 10),
            arguments(new Dfp(), 20),
            arguments(new Bfgs(), 25),
            arguments(new Lbfgs(), 25),
            arguments(new Lbfgs().memory(1), 40)),
        Stream.of(NonlinearCg.Formula.values())
            .map(formula -> arguments(new NonlinearCg().formula(formula), 25)));
  }

  @ParameterizedTest
  @MethodSource("descents")
  void exponentialsAreMinimised(Method method, int iterations) {
    assertSolves(Examples.exponentials(4), method, REFERENCE, iterations);
  }

  @Test
  void momentumTakesTheRootOfTheConditionNumber() {
    assertSolves(BOWL, new HeavyBall(), REFERENCE, 100);
    assertSolves(BOWL, new Nesterov().stronglyConvex(), REFERENCE, 150);
  }

  @Test
  void theBestConstantStepContractsByItsRate() {
    Method method = new GradientDescent().steps(StepRule.constant(2.0 / 101));
    double before = Math.sqrt(6);
    for (int k = 1; k <= 30; k++) {
      double distance =
          Math.sqrt(
              BOWL.problem()
                  .using(method)
                  .solve(everyStep(k))
                  .solution()
                  .squaredDistance(BOWL.minimiser()));
      assertThat(distance).isLessThanOrEqualTo(before * 99 / 101 + 1e-14);
      before = distance;
    }
  }

  @Test
  void nesterovStaysUnderItsRateBounds() {
    Known flat = Examples.bowl(1e-4, 1e-3, 0.01, 0.03, 0.1, 1);
    for (Checkpoint check : flat.problem().using(new Nesterov()).solve(everyStep(400)).history()) {
      assertThat(check.objective() - flat.minimum())
          .isLessThanOrEqualTo(2 * 6 / Math.pow(check.iteration() + 1.0, 2));
    }
    // f(xₖ) − f* ≤ (1 − √(μ/L))ᵏ(f(x₀) − f* + μ‖x₀ − x*‖²/2)
    for (Checkpoint check :
        BOWL.problem().using(new Nesterov().stronglyConvex()).solve(everyStep(200)).history()) {
      assertThat(check.objective() - BOWL.minimum())
          .isLessThanOrEqualTo(Math.pow(0.9, (double) check.iteration()) * (3 - BOWL.minimum()));
    }
  }

  @Test
  void conjugateGradientsTakeOneStepPerDistinctEigenvalue() {
    Known three = Examples.bowl(1, 1, 4, 4, 4, 9, 9, 1);
    assertThat(assertSolves(three, new ConjugateGradient(), REFERENCE, 3).iterations())
        .isEqualTo(3);
    for (NonlinearCg.Formula formula : NonlinearCg.Formula.values()) {
      assertSolves(three, new NonlinearCg().formula(formula).steps(StepRule.exact()), REFERENCE, 3);
    }
    assertSolves(three, new Dfp().steps(StepRule.exact()), REFERENCE, 3);
    assertSolves(three, new Bfgs().steps(StepRule.exact()), REFERENCE, 3);
    // The preconditioned eigenvalues are 1 and 2.
    LinearOperator inverse = diagonal(vector(1, 1, 0.2, 0.2, 1.0 / 30, 0.02));
    assertSolves(BOWL, new ConjugateGradient().preconditioner(inverse), REFERENCE, 2);
  }

  @Test
  void newtonSquaresTheError() {
    // On exp(x) − 2x, the error e becomes e − 1 + exp(−e) ≤ e²/2.
    Problem problem = Examples.exponentials(1).problem().startingAt(Math.log(2) + 0.8);
    for (Method method : List.of(new Newton(), new Newton().pure())) {
      double error = 0.8;
      for (int k = 1; k <= 4; k++) {
        double next =
            Math.abs(problem.using(method).solve(everyStep(k)).solution().sum() - Math.log(2));
        assertThat(next).isLessThanOrEqualTo(error * error / 2 + 1e-10);
        error = next;
      }
    }
  }

  @Test
  void dampingSavesNewtonFarFromTheMinimum() {
    // The full step on √(1 + x²) goes from x to −x³.
    Problem problem =
        Problem.minimize(
                Custom.smooth(
                    1,
                    (x, g) -> {
                      g[0] = x[0] / Math.hypot(1, x[0]);
                      return Math.hypot(1, x[0]);
                    }))
            .startingAt(2);
    assertThat(problem.using(new Newton().pure()).solve(everyStep(1)).solution().sum())
        .isCloseTo(-8, within(1e-4));
    assertSolves(new Known(problem, vector(0), 1), new Newton(), REFERENCE, 8);
  }

  private static double value(double x) {
    return Math.exp(x) - 2 * x;
  }

  private static double slope(double x) {
    return Math.exp(x) - 2;
  }

  /** Returns where some steps of gradient descent on exp(x) − 2x lead. */
  private static double after(int steps, StepRule rule, double start) {
    return Examples.exponentials(1)
        .problem()
        .startingAt(start)
        .using(new GradientDescent().steps(rule))
        .solve(everyStep(steps))
        .solution()
        .sum();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-30, -1, 0.5, 2, 6})
  void eachStepMeetsItsDefinition(double x) {
    double g = slope(x);
    DoubleUnaryOperator share = to -> (value(to) - value(x)) / (g * (to - x));
    double first = x - 0.01 * g;
    assertThat(after(2, StepRule.constant(0.01), x))
        .isCloseTo(first - 0.01 * slope(first), within(1e-12));
    assertThat(after(2, StepRule.vanishing(0.01, 1), x))
        .isCloseTo(first - 0.005 * slope(first), within(1e-12));
    assertThat(after(1, StepRule.exact(), x)).isCloseTo(Math.log(2), within(1e-7));
    assertThat(after(1, StepRule.limited(0.01), x)).isCloseTo(first, within(1e-12));
    assertThat(after(1, StepRule.limited(100), x)).isCloseTo(Math.log(2), within(1e-7));
    double t = 8;
    while (share.applyAsDouble(x - t * g) < 0.4) {
      t *= 0.7;
    }
    assertThat(after(1, StepRule.armijo(8, 0.7, 0.4), x)).isCloseTo(x - t * g, within(1e-12));
    assertThat(share.applyAsDouble(after(1, StepRule.goldstein(0.4), x))).isBetween(0.4, 0.6);
    double wolfe = after(1, StepRule.strongWolfe(0.05, 0.1), x);
    assertThat(share.applyAsDouble(wolfe)).isGreaterThanOrEqualTo(0.05);
    assertThat(Math.abs(slope(wolfe))).isLessThanOrEqualTo(0.1 * Math.abs(g));
  }

  @Test
  void bisectionFindsSmoothKinkedAndBoundaryMinima() {
    Problem smooth = Examples.exponentials(1).problem();
    assertSolves(Examples.exponentials(1), new Bisection(), REFERENCE, 25);
    assertSolves(
        new Known(smooth.subjectTo(box(1, 5)), vector(1), Math.E - 2),
        new Bisection(),
        REFERENCE,
        1);
    Problem kinked = Problem.minimize(l1(1).shiftedBy(vector(-70.3))).plus(linear(vector(0.5)));
    assertSolves(new Known(kinked, vector(-70.3), -35.15), new Bisection(), REFERENCE, 50);
    Solution wide =
        Problem.minimize(squaredDistance(vector(0.3)))
            .plus(l1(0.1))
            .subjectTo(box(-1e12, 3e12))
            .using(new Bisection())
            .solve(REFERENCE);
    assertThat(wide.history()).allMatch(check -> check.lowerBound().orElseThrow() <= 0.025 + 1e-14);
    assertThat(wide.objective()).isCloseTo(0.025, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 0.3, 1e7})
  void aSteepStartIsNoScaleForTheGradient(double start) {
    ConvexFunction f =
        Custom.smooth(
            1,
            (x, g) -> {
              g[0] = 1 - 1 / x[0];
              return x[0] - Math.log(x[0]);
            });
    for (Method method : List.of(new Newton(), new Lbfgs(), new GradientDescent())) {
      Solution result = Problem.minimize(f).startingAt(start).using(method).solve(REFERENCE);
      assertThat(result.solution().sum()).as("%s", result).isCloseTo(1, within(1e-3));
    }
  }
}
