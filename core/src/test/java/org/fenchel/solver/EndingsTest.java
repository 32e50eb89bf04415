package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.solver.Examples.REFERENCE;
import static org.fenchel.solver.Examples.everyStep;
import static org.fenchel.solver.Examples.vector;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Custom;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ProximalPoint;
import org.fenchel.solver.nonsmooth.Subgradient;
import org.fenchel.solver.smooth.Bfgs;
import org.fenchel.solver.smooth.Bisection;
import org.fenchel.solver.smooth.GradientDescent;
import org.fenchel.solver.smooth.HeavyBall;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.smooth.Nesterov;
import org.fenchel.solver.smooth.Newton;
import org.fenchel.solver.smooth.NewtonCg;
import org.fenchel.solver.smooth.NonlinearCg;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.fenchel.solver.stochastic.Adam;
import org.fenchel.solver.stochastic.Saga;
import org.fenchel.solver.stochastic.Sgd;
import org.fenchel.solver.stochastic.Svrg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Stop rules, limits and divergence end a composed problem when they should, and say so. */
class EndingsTest {
  /** Halves the distance to 1 at each step: x = 1 − 2⁻ᵏ, ∇f = −4·2⁻ᵏ and f = 2·4⁻ᵏ − 2. */
  private static final Problem HALVING =
      Examples.bowl(4).problem().using(new GradientDescent().steps(StepRule.constant(0.125)));

  static Stream<Arguments> rules() {
    StopRule early = StopRule.pointChange(0.01);
    StopRule late = StopRule.gradientNorm(0.01);
    return Stream.of(
        arguments(StopRule.gap(0.01), 4, List.of("gap")),
        arguments(StopRule.residual(0.01), 7, List.of("residual")),
        arguments(late, 9, List.of("gradient norm")),
        arguments(StopRule.relativeGradientNorm(0.01), 7, List.of("relative gradient norm")),
        arguments(StopRule.valueChange(0.02), 5, List.of("value change")),
        arguments(StopRule.relativeValueChange(0.02), 4, List.of("relative value change")),
        arguments(StopRule.pointChange(0.3), 2, List.of("point change")),
        arguments(StopRule.relativePointChange(0.3), 3, List.of("relative point change")),
        arguments(late.or(early), 7, List.of("point change")),
        arguments(early.and(late), 9, List.of("point change", "gradient norm")));
  }

  @ParameterizedTest
  @MethodSource("rules")
  void aRuleStopsAtTheFirstStepThatMeetsIt(StopRule rule, int steps, List<String> names) {
    Solution result = HALVING.solve(REFERENCE.stopRule(rule));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.iterations()).isEqualTo(steps);
    assertThat(result.stopReasons())
        .allMatch(reason -> reason.value() <= reason.threshold())
        .map(StopReason::rule)
        .isEqualTo(names);
  }

  static Stream<Method> families() {
    return Stream.of(
        new GradientDescent(),
        new Nesterov(),
        new HeavyBall(),
        new NonlinearCg(),
        new Lbfgs(),
        new Bfgs(),
        new Newton(),
        new NewtonCg(),
        new LogBarrier(),
        new ProjectedGradient(),
        new Fista(),
        new ProximalPoint(),
        new Subgradient(),
        new Bisection(),
        new Sgd(),
        new Adam(),
        new Saga(),
        new Svrg());
  }

  /** Returns a quartic that turns into NaN after so many calls. */
  private static ConvexFunction failingAfter(int calls) {
    AtomicInteger left = new AtomicInteger(calls);
    return Custom.mean(
            1,
            1,
            (i, x, g) -> {
              double d = left.decrementAndGet() < 0 ? Double.NaN : x[0] - 0.7;
              g[0] = 4 * d * d * d;
              return d * d * d * d;
            })
        .withSmoothness(12);
  }

  @ParameterizedTest
  @MethodSource("families")
  void notANumberEndsAsDiverged(Method method) {
    for (int calls : new int[] {0, 6}) {
      Solution result = Problem.minimize(failingAfter(calls)).using(method).solve(everyStep(200));
      assertThat(result.status())
          .as("after %d calls: %s", calls, result)
          .isEqualTo(Status.DIVERGED);
      assertThat(result.lowerBound()).isEmpty();
    }
  }

  @Test
  void aBrokenProxEndsSplittingAsDiverged() {
    ConvexFunction broken =
        Custom.proximable(2, x -> 0, (gamma, x, out) -> Arrays.fill(out, Double.NaN));
    for (Method method :
        List.of(
            new DouglasRachford(),
            new Admm(),
            new ChambollePock(),
            new CondatVu(),
            new DualForwardBackward(),
            new Fista())) {
      assertThat(
              Problem.minimize(squaredDistance(vector(1, 2)))
                  .plus(broken)
                  .using(method)
                  .solve(REFERENCE)
                  .status())
          .as("%s", method)
          .isEqualTo(Status.DIVERGED);
    }
  }

  @Test
  void aFalseSmoothnessEndsAsDiverged() {
    ConvexFunction steep =
        Custom.mean(
                1,
                1,
                (i, x, g) -> {
                  g[0] = 100 * (x[0] - 1);
                  return g[0] * g[0] / 200;
                })
            .withSmoothness(1);
    for (Method method :
        List.of(
            new GradientDescent().steps(StepRule.constant(1)),
            new Nesterov(),
            new HeavyBall(),
            new Fista().step(1),
            new Sgd(),
            new Saga())) {
      assertThat(Problem.minimize(steep).using(method).solve(REFERENCE).status())
          .as("%s", method)
          .isEqualTo(Status.DIVERGED);
    }
  }

  @ParameterizedTest
  @MethodSource("families")
  void limitsAndCancellationAreObeyed(Method method) {
    Problem problem = Problem.minimize(failingAfter(Integer.MAX_VALUE)).using(method);
    Solution limited = problem.solve(everyStep(1));
    assertThat(limited.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(limited.objective())
        .isCloseTo(Math.pow(limited.solution().sum() - 0.7, 4), within(1e-15));
    assertThat(problem.solve(REFERENCE.timeLimit(Duration.ZERO)).status())
        .isEqualTo(Status.TIME_LIMIT);
    AtomicInteger checks = new AtomicInteger();
    Solution cancelled =
        problem.solve(
            everyStep(9)
                .progress(check -> checks.incrementAndGet())
                .cancellation(() -> checks.get() == 1));
    assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
    assertThat(cancelled.iterations()).isEqualTo(1);
  }
}
