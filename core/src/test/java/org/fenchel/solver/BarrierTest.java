package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fenchel.function.Functions.linear;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Functions.squaredL2;
import static org.fenchel.function.Sets.affine;
import static org.fenchel.function.Sets.atMost;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.halfSpace;
import static org.fenchel.function.Sets.l2Ball;
import static org.fenchel.function.Sets.nonNegative;
import static org.fenchel.function.Sets.simplex;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.solver.Examples.REFERENCE;
import static org.fenchel.solver.Examples.assertSolves;
import static org.fenchel.solver.Examples.vector;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Custom;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;
import org.fenchel.solver.Examples.Known;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ProximalPoint;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The barrier's two phases, and every method's multipliers, against problems solved by hand. */
class BarrierTest {
  private static final LinearOperator SUM = dense(new double[][] {{1, 1, 1}});

  private static Solution assertMultipliers(Known known, Method method, Tensor... expected) {
    Solution result =
        assertSolves(known, method, REFERENCE, method instanceof LogBarrier ? 150 : 2000);
    assertThat(result.multipliers()).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(result.multipliers().get(i).toDoubleArray())
          .as("multiplier %d of %s", i, result)
          .containsExactly(expected[i].toDoubleArray(), within(1e-3));
    }
    return result;
  }

  static Stream<Method> general() {
    return Stream.of(
        new LogBarrier(),
        new LogBarrier().growth(5),
        new DouglasRachford(),
        new Admm(),
        new ChambollePock(),
        new CondatVu());
  }

  @ParameterizedTest
  @MethodSource("general")
  void multipliersCancelTheGradient(Method method) {
    Problem linear =
        Problem.minimize(linear(vector(-1, -2)))
            .subjectTo(nonNegative())
            .subjectTo(halfSpace(vector(1, 1), 1));
    assertMultipliers(new Known(linear, vector(0, 1), -2), method, vector(-1, 0), vector(2, 2));
    Problem quadratic =
        Problem.minimize(squaredL2(1))
            .subjectTo(affine(SUM, vector(3)))
            .subjectTo(halfSpace(vector(1, 0, 0), 0));
    assertMultipliers(
        new Known(quadratic, vector(0, 1.5, 1.5), 2.25), method, vector(-1.5), vector(1.5, 0, 0));
    Problem ball = Problem.minimize(squaredDistance(vector(3, 4))).subjectTo(l2Ball(1));
    assertMultipliers(new Known(ball, vector(0.6, 0.8), 8), method, vector(2.4, 3.2));
  }

  @Test
  void methodsWithoutDualVariablesGiveMultipliersToo() {
    Problem boxed = Problem.minimize(squaredDistance(vector(3, -2, 0.5))).subjectTo(box(0, 1));
    for (Method method :
        List.of(
            new ProjectedGradient(), new Fista(), new ProximalPoint(), new DualForwardBackward())) {
      assertMultipliers(new Known(boxed, vector(1, 0, 0.5), 4), method, vector(2, -2, 0));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3, 1e4})
  void theFirstPhaseFindsADisc(double centre) {
    Problem problem =
        Problem.minimize(linear(vector(1, 1)))
            .subjectTo(atMost(squaredL2(1).shiftedBy(vector(centre, centre)), 1));
    Solution result =
        assertMultipliers(
            new Known(problem, vector(centre - 1, centre - 1), 2 * centre - 2),
            new LogBarrier(),
            vector(1));
    KktResiduals residuals = result.kktResiduals().orElseThrow();
    assertThat(residuals.stationarity()).isLessThan(1e-4);
    assertThat(residuals.feasibility()).isZero();
    assertThat(residuals.complementarity()).isBetween(0.0, 2e-9 * (2 * centre + 2));
  }

  @Test
  void aDistantSetIsNotCalledEmpty() {
    Solution result =
        Problem.minimize(linear(vector(1, 1)))
            .subjectTo(atMost(squaredL2(1).shiftedBy(vector(1e8, 1e8)), 1e14))
            .solve(REFERENCE);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.objective()).isCloseTo(1.8e8, withinPercentage(1e-3));
  }

  static Stream<Problem> empty() {
    Problem problem = Problem.minimize(linear(vector(1, 1, 1)));
    return Stream.of(
        problem.subjectTo(box(0, 1)).subjectTo(halfSpace(vector(1, 1, 1), -0.01)),
        problem.subjectTo(halfSpace(vector(1, 0, 0), 0)).subjectTo(halfSpace(vector(-1, 0, 0), -1)),
        problem.subjectTo(nonNegative()).subjectTo(halfSpace(vector(1, 0, 0), -1)),
        problem.subjectTo(l2Ball(1)).subjectTo(atMost(squaredDistance(vector(3, 0, 0)), 1)),
        problem.subjectTo(atMost(squaredDistance(vector(3, 0, 0)), -1)),
        problem.subjectTo(nonNegative()).subjectTo(affine(SUM, vector(-1))),
        problem.subjectTo(affine(SUM, vector(1))).subjectTo(affine(SUM, vector(2))));
  }

  @ParameterizedTest
  @MethodSource("empty")
  void infeasibilityIsProved(Problem problem) {
    Solution result = problem.using(new LogBarrier()).solve(REFERENCE.maxIterations(150));
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.gap()).isEmpty();
  }

  @Test
  void redundantEqualitiesAreHarmless() {
    Problem problem =
        Problem.minimize(squaredL2(1))
            .subjectTo(affine(SUM, vector(3)))
            .subjectTo(affine(SUM.times(2), vector(6)))
            .subjectTo(nonNegative());
    assertSolves(new Known(problem, vector(1, 1, 1), 1.5), new LogBarrier(), REFERENCE, 40);
  }

  @Test
  void aSetWithNoInteriorIsNotCalledEmpty() {
    Solution result =
        Problem.minimize(squaredDistance(vector(1, 2)))
            .subjectTo(halfSpace(vector(1, 1), 1))
            .subjectTo(halfSpace(vector(-1, -1), -1))
            .using(new LogBarrier())
            .solve(REFERENCE);
    assertThat(result.status()).isEqualTo(Status.STALLED);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("as equalities"));
  }

  @Test
  void entropyOnASimplexGivesTheSoftmax() {
    ConvexFunction entropy =
        Custom.smooth(
            3,
            (x, g) -> {
              Arrays.setAll(g, i -> Math.log(x[i]) + 1);
              return Arrays.stream(x).map(p -> p * Math.log(p)).sum();
            });
    Problem problem =
        Problem.minimize(entropy)
            .plus(linear(vector(0, -Math.log(2), -Math.log(5))))
            .subjectTo(simplex(1));
    Known known = new Known(problem, vector(0.125, 0.25, 0.625), -Math.log(8));
    assertSolves(known, new LogBarrier(), REFERENCE, 60);
    assertSolves(
        new Known(problem.startingAt(5, -3, 0), known.minimiser(), known.minimum()),
        new LogBarrier(),
        REFERENCE,
        80);
  }
}
