package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.leastSquares;
import static org.fenchel.function.Functions.linear;
import static org.fenchel.function.Functions.logBarrier;
import static org.fenchel.function.Functions.squaredDistance;
import static org.fenchel.function.Functions.squaredL2;
import static org.fenchel.function.Sets.affine;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.halfSpace;
import static org.fenchel.function.Sets.l2Ball;
import static org.fenchel.function.Sets.nonNegative;
import static org.fenchel.function.Sets.simplex;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.solver.Examples.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.nonsmooth.ProximalPoint;
import org.fenchel.solver.nonsmooth.Subgradient;
import org.fenchel.solver.smooth.Bfgs;
import org.fenchel.solver.smooth.ConjugateGradient;
import org.fenchel.solver.smooth.Dfp;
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
import org.fenchel.solver.stochastic.Sag;
import org.fenchel.solver.stochastic.Saga;
import org.fenchel.solver.stochastic.Sgd;
import org.fenchel.solver.stochastic.Svrg;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A bound is never above the optimum, and what is said of a point is true of it. */
class SoundnessTest {
  private static final int PROBLEMS = Integer.getInteger("fenchel.problems", 60);

  /** Seeds of rare kinds: unbounded sets of minimisers, no interior, envelopes and open domains. */
  private static final int[] AWKWARD = {
    106, 137, 147, 168, 169, 219, 230, 246, 289, 320, 407, 495, 721
  };

  static List<Method> methods() {
    return List.of(
        new GradientDescent(),
        new HeavyBall(),
        new Nesterov(),
        new ConjugateGradient(),
        new NonlinearCg(),
        new Newton(),
        new NewtonCg(),
        new Bfgs(),
        new Dfp(),
        new Lbfgs(),
        new ProjectedGradient(),
        new LogBarrier(),
        new Subgradient(),
        new Subgradient().averaged(),
        new ProximalPoint(),
        new ForwardBackward(),
        new Fista(),
        new DualForwardBackward(),
        new DualForwardBackward().accelerated(),
        new DouglasRachford(),
        new Admm(),
        new ChambollePock(),
        new ChambollePock().accelerated(),
        new CondatVu(),
        new Sgd(),
        new Adam(),
        new Svrg(),
        new Sag(),
        new Saga());
  }

  static Optional<Solution> attempt(Problem problem, Method method, Options options) {
    try {
      return Optional.of(
          problem
              .using(method)
              .solve(options.maxIterations(method instanceof ProximalPoint ? 12 : 300)));
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal).hasMessageContaining("does not fit this problem");
      return Optional.empty();
    }
  }

  @ParameterizedTest
  @CsvSource({"0, F64", "1e4, F64", "1e10, F64", "0, F32", "1e4, F32"})
  void claimsHoldOnPlantedProblems(double distance, Precision precision) {
    List<String> faults = new ArrayList<>();
    int converged = 0;
    for (int seed :
        IntStream.concat(IntStream.range(0, PROBLEMS), IntStream.of(AWKWARD)).toArray()) {
      Planted planted = new Planted(seed);
      for (Method method : methods()) {
        Optional<Solution> result =
            attempt(planted.from(distance), method, Examples.REFERENCE.precision(precision));
        if (result.isPresent()) {
          converged += result.get().status() == Status.CONVERGED ? 1 : 0;
          String context = ", seed " + seed + ": " + result.get() + " for " + planted + "\n";
          fault(planted, result.get()).ifPresent(fault -> faults.add(fault + context));
        }
      }
    }
    assertThat(String.join("", faults)).isEmpty();
    assertThat(converged).isGreaterThan(2 * PROBLEMS);
  }

  private static Optional<String> fault(Planted planted, Solution result) {
    boolean single = result.precision() == Precision.F32;
    double optimum = planted.objective(planted.minimiser);
    double unit = planted.magnitude();
    for (Checkpoint check : result.history()) {
      double excess = (check.lowerBound().orElse(optimum) - optimum) / unit;
      if (excess > (single ? 1e-6 : 1e-11)) {
        return Optional.of("BOUND too high by " + excess + " at " + check.iteration());
      }
    }
    if (result.status() == Status.INFEASIBLE) {
      return Optional.of("INFEASIBLE");
    }
    if (result.status() == Status.DIVERGED) {
      return Optional.empty();
    }
    double actual = planted.objective(result.solution());
    double summands = planted.summands(result.solution());
    if (result.violation() == 0
        && Math.abs(actual - result.objective())
            > (single ? 1e-5 : 1e-9) * Math.max(unit, summands)) {
      return Optional.of("OBJECTIVE is really " + actual);
    }
    double error = Math.abs(result.objective() - optimum) / unit;
    return result.status() == Status.CONVERGED && error > (single ? 1e-2 : 1e-4)
        ? Optional.of("CONVERGED but off by " + error)
        : Optional.empty();
  }

  static Stream<Problem> hopeless() {
    Tensor c = vector(1, 2);
    LinearOperator twice = dense(new double[][] {{1, 1}, {1, 1}});
    return Stream.of(
        Problem.minimize(squaredDistance(c)).subjectTo(box(0, 1)).subjectTo(halfSpace(c, -0.1)),
        Problem.minimize(squaredL2(1)).subjectTo(simplex(1)).subjectTo(halfSpace(c, 0.9)),
        Problem.minimize(l1(1)).subjectTo(affine(twice, c)),
        Problem.minimize(l1(1)).subjectTo(affine(twice, vector(-1, -1))).subjectTo(nonNegative()),
        Problem.minimize(linear(c)).subjectTo(l2Ball(1)).subjectTo(box(1, 2)),
        Problem.minimize(linear(vector(0, -1)))
            .subjectTo(halfSpace(vector(1, 0), 0))
            .subjectTo(halfSpace(vector(-1, 0), -1)),
        Problem.minimize(linear(c)),
        Problem.minimize(linear(c)).plus(l1(1.5)),
        Problem.minimize(linear(vector(1, -1e-3))).subjectTo(nonNegative()),
        Problem.minimize(leastSquares(twice, c)).plus(linear(c)),
        Problem.minimize(logBarrier(1)).subjectTo(halfSpace(vector(-1, -1), 0)));
  }

  @ParameterizedTest
  @MethodSource("hopeless")
  void anInfeasibleOrUnboundedProblemNeverConverges(Problem problem) {
    List<String> faults = new ArrayList<>();
    for (double start : new double[] {0, 3, 1e12}) {
      for (Method method : methods()) {
        attempt(problem.startingAt(start, start / 3), method, Examples.REFERENCE)
            .filter(result -> result.status() == Status.CONVERGED)
            .ifPresent(result -> faults.add("From " + start + ": " + result + "\n"));
      }
    }
    assertThat(String.join("", faults)).isEmpty();
  }
}
