package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.leastSquares;
import static org.fenchel.function.Sets.box;
import static org.fenchel.function.Sets.simplex;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.operator.Operators.diagonal;
import static org.fenchel.operator.Operators.gradient;
import static org.fenchel.solver.Examples.everyStep;
import static org.fenchel.solver.Examples.gaussian;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.kernel.Shape;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.constrained.ProjectedGradient;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.Subgradient;
import org.fenchel.solver.smooth.Bfgs;
import org.fenchel.solver.smooth.ConjugateGradient;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.smooth.Nesterov;
import org.fenchel.solver.smooth.Newton;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.fenchel.solver.stochastic.Adam;
import org.fenchel.solver.stochastic.Saga;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An iteration and its check allocate no arrays, so their bytes do not grow with the problem. */
class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private static Problem smooth(int n) {
    Random random = new Random(1);
    return Problem.minimize(leastSquares(diagonal(gaussian(random, 1, n)), gaussian(random, 1, n)));
  }

  private static Problem rows(int n) {
    Random random = new Random(1);
    return Problem.minimize(leastSquares(dense(gaussian(random, 1, 6, n)), gaussian(random, 1, 6)));
  }

  private static Arguments on(Method method, int size, IntFunction<Problem> problem) {
    return arguments(method, size, problem);
  }

  static Stream<Arguments> families() {
    IntFunction<Problem> lasso = n -> smooth(n).plus(l1(0.1));
    IntFunction<Problem> fused = n -> smooth(n).plus(l1(0.1), gradient(Shape.of(n)));
    return Stream.of(
        on(new ConjugateGradient(), 8000, AllocationTest::smooth),
        on(new Lbfgs().memory(2), 8000, AllocationTest::smooth),
        on(new Nesterov(), 8000, AllocationTest::smooth),
        on(new Lbfgs().memory(2), 4000, n -> Examples.exponentials(n).problem()),
        on(new Bfgs(), 150, AllocationTest::smooth),
        on(new ProjectedGradient(), 8000, n -> smooth(n).subjectTo(simplex(1))),
        on(new Fista().backtracking(), 8000, lasso),
        on(new Subgradient(), 8000, lasso),
        on(new DouglasRachford(), 8000, lasso),
        on(new Admm(), 8000, lasso),
        on(new ChambollePock(), 8000, fused),
        on(new CondatVu(), 8000, fused),
        on(new Saga(), 8000, n -> rows(n).plus(l1(0.1))),
        on(new Adam(), 8000, AllocationTest::rows));
  }

  private static long bytesPerIteration(Problem problem) {
    long[] bytes = new long[16];
    Solution result =
        problem.solve(
            everyStep(15)
                .threads(1)
                .progress(
                    check ->
                        bytes[(int) check.iteration()] = THREADS.getCurrentThreadAllocatedBytes()));
    assertThat(result.iterations()).isEqualTo(15);
    return IntStream.range(4, 15).mapToLong(k -> bytes[k + 1] - bytes[k]).sorted().toArray()[5];
  }

  /** A Hessian is filled through a small view of each row, so these bytes grow with its side. */
  @Test
  void newtonStepsAllocateNoMatrix() {
    int n = 160;
    Problem newton = rows(n).using(new Newton().steps(StepRule.constant(0.1)));
    Problem barrier = rows(n).subjectTo(box(0, 1)).using(new LogBarrier());
    assertThat(bytesPerIteration(newton)).isLessThan(n * n * Double.BYTES / 2L);
    assertThat(bytesPerIteration(barrier)).isLessThan(n * n * Double.BYTES / 2L);
  }

  @ParameterizedTest
  @MethodSource("families")
  void bytesDoNotGrowWithTheVariables(Method method, int size, IntFunction<Problem> problem) {
    long small = bytesPerIteration(problem.apply(30).using(method));
    long large = bytesPerIteration(problem.apply(size).using(method));
    assertThat(large - small).isLessThan((size - 30L) * Double.BYTES / 2);
  }
}
