package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Sets.affine;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.l1Ball;
import static org.fenchel.function.Sets.l2Ball;
import static org.fenchel.function.Sets.nonNegative;
import static org.fenchel.function.Sets.secondOrderCone;
import static org.fenchel.function.Sets.simplex;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.operator.Operators.gradient;
import static org.fenchel.solver.Examples.REFERENCE;
import static org.fenchel.solver.Examples.assertSolves;
import static org.fenchel.solver.Examples.everyStep;
import static org.fenchel.solver.Examples.gaussian;
import static org.fenchel.solver.Examples.vector;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.kernel.Shape;
import org.fenchel.operator.LinearOperator;
import org.fenchel.solver.Examples.Known;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.nonsmooth.ProximalPoint;
import org.fenchel.solver.nonsmooth.Subgradient;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The projected, non-smooth and splitting methods reach known optima and obey their theorems. */
class ProximalMethodsTest {
  private static final Known LASSO = Examples.fitPlus(l1(1), 8);
  private static final Known BOXED = Examples.fitPlus(box(-1, 1), 8);

  static Stream<Arguments> onTwoTerms() {
    return Stream.of(
        arguments(new ForwardBackward(), 400),
        arguments(new ForwardBackward().backtracking(), 300),
        arguments(new Fista(), 150),
        arguments(new Fista().backtracking(), 150),
        arguments(new Fista().withoutRestart(), 600),
        arguments(new ProximalPoint(), 30),
        arguments(new ProximalPoint().step(1), 30),
        arguments(new DouglasRachford(), 100),
        arguments(new DouglasRachford().step(0.1).relaxation(1), 150),
        arguments(new DouglasRachford().step(0.1).relaxation(0.5), 300),
        arguments(new DouglasRachford().step(0.1).relaxation(1.9), 300),
        arguments(new Admm(), 100),
        arguments(new Admm().penalty(10).relaxation(1), 150),
        arguments(new ChambollePock(), 400),
        arguments(new ChambollePock().steps(0.1, 0.1), 600),
        arguments(new CondatVu(), 400),
        arguments(new CondatVu().steps(0.02, 5), 600));
  }

  @ParameterizedTest
  @MethodSource("onTwoTerms")
  void allAgreeOnOneLassoAndOneBox(Method method, int iterations) {
    assertSolves(LASSO, method, REFERENCE, iterations);
    assertSolves(BOXED, method, REFERENCE, iterations);
  }

  static Stream<Method> splittings() {
    return Stream.of(
        new DouglasRachford(),
        new DouglasRachford().step(0.7).relaxation(1.2),
        new Admm(),
        new Admm().penalty(2),
        new ChambollePock(),
        new CondatVu());
  }

  @ParameterizedTest
  @MethodSource("splittings")
  void operatorsAndSeveralTermsAreSplit(Method method) {
    assertSolves(Examples.edge(), method, REFERENCE, 300);
    assertSolves(Examples.medians(), method, REFERENCE, 600);
    // Element by element, the minimiser is the soft threshold, clamped.
    Problem three =
        Problem.minimize(squaredDistance(vector(3, -2, 0.2, 1)))
            .plus(l1(0.5))
            .subjectTo(box(-1, 2));
    assertSolves(new Known(three, vector(2, -1, 0, 0.5), 1.145 + 1.75), method, REFERENCE, 300);
  }

  @ParameterizedTest
  @MethodSource("splittings")
  void basisPursuitRecoversAPlantedSignal(Method method) {
    LinearOperator a = dense(gaussian(new Random(2), 0.2, 20, 40));
    double[] signal = new double[40];
    signal[3] = 2;
    signal[17] = -1;
    signal[31] = 0.5;
    Problem problem = Problem.minimize(l1(1)).subjectTo(affine(a, a.apply(vector(signal))));
    Solution result =
        assertSolves(new Known(problem, vector(signal), 3.5), method, REFERENCE, 1500);
    assertThat(result.solution().toDoubleArray()).containsExactly(signal, within(1e-7));
  }

  @Test
  void strongConvexityServesTheDualAndAcceleratedForms() {
    assertSolves(Examples.edge(), new DualForwardBackward(), REFERENCE, 150);
    assertSolves(Examples.edge(), new DualForwardBackward().step(0.45), REFERENCE, 100);
    assertSolves(Examples.edge(), new DualForwardBackward().accelerated(), REFERENCE, 60);
    assertSolves(Examples.edge(), new ChambollePock().accelerated(), REFERENCE, 1500);
  }

  @Test
  void condatVuFindsAnUnknownSmoothness() {
    // Both variables share the value c with 2eᶜ = 2 + 3, since λ = 1 exceeds the pull of 0.5.
    double c = Math.log(2.5);
    Problem fused = Examples.exponentials(2).problem().plus(l1(1), gradient(Shape.of(2)));
    assertSolves(new Known(fused, vector(c, c), 5 - 5 * c), new CondatVu(), REFERENCE, 300);
  }

  @Test
  void proximalPointTakesOneTermOrTwoProxes() {
    Problem one = Problem.minimize(l1(1).shiftedBy(vector(3, -40)));
    assertSolves(new Known(one, vector(3, -40), 0), new ProximalPoint(), REFERENCE, 8);
    assertSolves(new Known(one, vector(3, -40), 0), new ProximalPoint().step(10), REFERENCE, 4);
    assertSolves(
        new Known(one.subjectTo(box(-1, 5)), vector(3, -1), 39),
        new ProximalPoint(),
        REFERENCE,
        10);
    assertSolves(Examples.exponentials(3), new ProximalPoint(), REFERENCE, 15);
  }

  @Test
  void projectedGradientKeepsToItsSet() {
    for (ConvexFunction set :
        List.of(simplex(1), l2Ball(1), l1Ball(2), secondOrderCone(), nonNegative())) {
      assertSolves(Examples.fitPlus(set, 8), new ProjectedGradient(), REFERENCE, 400);
      assertSolves(
          Examples.fitPlus(set, 8), new ProjectedGradient().backtracking(), REFERENCE, 300);
    }
  }

  private static void assertRate(Known known, Method method, LongToDoubleFunction bound) {
    double squaredDistance = known.minimiser().dot(known.minimiser());
    List<Checkpoint> history = known.problem().using(method).solve(everyStep(300)).history();
    for (Checkpoint check : history.subList(1, history.size())) {
      assertThat(check.objective() - known.minimum())
          .as("%s at %d", method, check.iteration())
          .isLessThanOrEqualTo(squaredDistance * bound.applyAsDouble(check.iteration()));
    }
  }

  @Test
  void proximalGradientsStayUnderTheirRateBounds() {
    Known flat = Examples.bowl(1e-4, 1e-3, 0.01, 0.03, 0.1, 1);
    Known boxed = new Known(flat.problem().subjectTo(box(0, 1)), flat.minimiser(), flat.minimum());
    for (double t : new double[] {1, 0.3}) {
      assertRate(boxed, new ProjectedGradient().step(t), k -> 1 / (2 * t * k));
      assertRate(boxed, new Fista().step(t).withoutRestart(), k -> 2 / (t * (k + 1) * (k + 1)));
      assertRate(flat, new ProximalPoint().step(t), k -> 1 / (2 * t * k));
    }
    assertRate(LASSO, new ForwardBackward().step(0.01), k -> 1 / (0.02 * k));
    assertRate(LASSO, new Fista().step(0.01).withoutRestart(), k -> 200.0 / ((k + 1) * (k + 1)));
  }

  @Test
  void subgradientsReachTheirNeighbourhood() {
    // ‖g‖² ≤ 18 and ‖x₀ − x*‖² = 5, so k steps of t come within (5 + 18kt²)/2kt.
    Problem problem = Examples.medians().problem();
    Options options = REFERENCE.maxIterations(5000);
    for (Subgradient method : List.of(new Subgradient(), new Subgradient().averaged())) {
      assertThat(problem.using(method.steps(StepRule.constant(0.007))).solve(options).objective())
          .isBetween(10.0, 10 + 5 / 70.0 + 0.063);
      assertThat(problem.using(method.steps(StepRule.vanishing(0.3))).solve(options).objective())
          .isBetween(10.0, 10.3);
      assertThat(problem.using(method).solve(options).objective()).isBetween(10.0, 10.05);
      Solution projected =
          problem.subjectTo(box(0, 1)).using(method).solve(options.tolerance(1e-3));
      assertThat(projected.status()).isEqualTo(Status.CONVERGED);
      assertThat(12.0)
          .isBetween(projected.lowerBound().orElseThrow() - 1e-12, projected.objective());
    }
    assertSolves(Examples.medians(), new Subgradient().steps(StepRule.polyak(10)), REFERENCE, 100);
  }
}
