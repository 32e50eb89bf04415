package org.fenchel.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.function.Functions.l1;
import static org.fenchel.function.Functions.leastSquares;
import static org.fenchel.function.Functions.mean;
import static org.fenchel.operator.Operators.dense;
import static org.fenchel.operator.Operators.sparse;
import static org.fenchel.solver.Examples.REFERENCE;
import static org.fenchel.solver.Examples.assertSolves;
import static org.fenchel.solver.Examples.everyStep;
import static org.fenchel.solver.Examples.vector;
import static org.junit.jupiter.api.Named.named;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Custom;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Examples.Known;
import org.fenchel.solver.stochastic.Adam;
import org.fenchel.solver.stochastic.Sag;
import org.fenchel.solver.stochastic.Saga;
import org.fenchel.solver.stochastic.Sgd;
import org.fenchel.solver.stochastic.Svrg;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The stochastic methods, on every way to state one finite sum. */
class StochasticMethodsTest {
  /** Each variable is fitted to two targets, so it is their mean. */
  private static final double[] TARGETS = {1, -3, 2, 3, -1, 4};

  private static final Tensor BEST = vector(2, -2, 3);

  /** The function {@code ½Σ(x[i mod 3] − targetᵢ)²}, whose minimum is 3. */
  static Stream<Named<ConvexFunction>> sums() {
    double[][] rows = new double[6][3];
    List<ConvexFunction> parts = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      rows[i][i % 3] = 1;
      parts.add(leastSquares(dense(new double[][] {rows[i]}), vector(TARGETS[i])).times(6));
    }
    SparseMatrix ones =
        SparseMatrix.wrap(
            3,
            IntStream.rangeClosed(0, 6).toArray(),
            new int[] {0, 1, 2, 0, 1, 2},
            new double[] {1, 1, 1, 1, 1, 1});
    return Stream.of(
        named("dense", leastSquares(dense(rows), vector(TARGETS))),
        named("sparse", leastSquares(sparse(ones), vector(TARGETS))),
        named("mean", mean(parts)),
        named("lambda", Custom.mean(3, 6, StochasticMethodsTest::component).withSmoothness(6)));
  }

  private static double component(int i, double[] x, double[] gradient) {
    gradient[i % 3] = 6 * (x[i % 3] - TARGETS[i]);
    return gradient[i % 3] * gradient[i % 3] / 12;
  }

  @ParameterizedTest
  @MethodSource("sums")
  void reducedVarianceReachesTheOptimum(ConvexFunction f) {
    Known plain = new Known(Problem.minimize(f), BEST, 3);
    for (Method method :
        List.of(
            new Svrg(),
            new Sag(),
            new Saga(),
            new Svrg().batchSize(4),
            new Sag().batchSize(4),
            new Saga().batchSize(4))) {
      assertSolves(plain, method, REFERENCE, 600);
    }
    Known lasso = new Known(plain.problem().plus(l1(5)), vector(0, 0, 0.5), 3 + 14.25 + 2.5);
    assertSolves(lasso, new Svrg(), REFERENCE, 600);
    assertSolves(lasso, new Saga(), REFERENCE, 600);
  }

  static Stream<ConvexFunction> noisy() {
    return Stream.concat(
        sums().map(Named::getPayload),
        Stream.of(
            Custom.sampled(3, (random, x, g) -> component(random.nextInt(6), x, g))
                .withSmoothness(6)));
  }

  @ParameterizedTest
  @MethodSource("noisy")
  void noisyStepsReachANeighbourhood(ConvexFunction f) {
    StepRule small = StepRule.constant(0.002);
    for (Method method :
        List.of(
            new Sgd().steps(small),
            new Sgd().batchSize(3).steps(small),
            new Sgd().momentum(0.5).steps(StepRule.vanishing(0.05)),
            new Sgd().averaged(),
            new Adam().steps(StepRule.vanishing(0.2)))) {
      Solution result = Problem.minimize(f).using(method).solve(REFERENCE.maxIterations(4000));
      assertThat(result.solution().toDoubleArray())
          .as("%s", result)
          .containsExactly(BEST.toDoubleArray(), within(0.25));
    }
  }

  @Test
  void svrgAndSagaConvergeLinearlyInTheMean() {
    // SAGA's theorem gives the rate 1 − min(1/4n, μ/3L) = 23/24 for n = 6, μ = 2 and L = 6.
    Problem problem = Problem.minimize(sums().findFirst().orElseThrow().getPayload());
    for (IntFunction<Method> seeded :
        List.<IntFunction<Method>>of(
            seed -> new Saga().seed(seed), seed -> new Svrg().seed(seed))) {
      for (int k = 100; k <= 400; k += 100) {
        Options options = everyStep(k).checkEvery(k);
        double error =
            IntStream.range(0, 20)
                .mapToDouble(
                    seed ->
                        problem
                            .using(seeded.apply(seed))
                            .solve(options)
                            .solution()
                            .squaredDistance(BEST))
                .average()
                .orElseThrow();
        assertThat(error).isLessThan(Math.pow(23.0 / 24, k) * (17 + 2.0 / 3 * 17));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("sums")
  void theSeedFixesEveryBit(ConvexFunction f) {
    List<IntFunction<Method>> methods =
        List.of(
            s -> new Sgd().seed(s),
            s -> new Adam().seed(s),
            s -> new Svrg().seed(s),
            s -> new Sag().seed(s),
            s -> new Saga().seed(s));
    for (IntFunction<Method> seeded : methods) {
      IntFunction<double[]> run =
          seed ->
              Problem.minimize(f)
                  .using(seeded.apply(seed))
                  .solve(everyStep(20))
                  .solution()
                  .toDoubleArray();
      assertThat(run.apply(1)).isEqualTo(run.apply(1)).isNotEqualTo(run.apply(2));
    }
  }
}
