package org.fenchel.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.operator.Plain.gaussian;
import static org.fenchel.operator.Plain.integers;
import static org.fenchel.operator.Plain.sparse;
import static org.fenchel.operator.Plain.tensor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.junit.jupiter.api.Test;

/** What a caller meets beyond the mathematics: refusals, threads and sampled functions. */
class UsageTest {
  private static Tensor t(double... x) {
    return Tensor.wrap(x);
  }

  private static void refused(String words, ThrowingCallable call) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words);
  }

  private static void unsupported(String words, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessageContaining(words);
  }

  @Test
  void badFunctionsAreRefused() {
    refused("weight", () -> Functions.l1(-1));
    refused("weight", () -> Functions.l2(Double.NaN));
    refused("weight", () -> Functions.elasticNet(1, Double.POSITIVE_INFINITY));
    refused("smallest weight", () -> Functions.l1(t(1, -2)));
    refused("slope", () -> Functions.linear(t(1, Double.NaN)));
    refused("slope", () -> Functions.linear(t()));
    refused("label 1 is 0", () -> Functions.hinge(t(1, 0)));
    refused("smallest count", () -> Functions.kullbackLeibler(t(1, -1)));
    refused(
        "symmetric",
        () -> Functions.quadratic(Operators.dense(new double[][] {{1, 1}, {0, 1}}), t(0, 0)));
    refused("not convex", () -> Functions.quadratic(Operators.diagonal(t(1, -1)), t(0, 0)));
    refused("number of functions", Functions::maximum);
    refused("smooth", () -> Functions.mean(List.of(Functions.l1(1))));
    refused("factor", () -> Functions.l1(1).times(0));
    refused("gamma", () -> Functions.l1(1).prox(0, t(1)));
    refused("cannot exceed", () -> Functions.huber(1).withSmoothness(1).withStrongConvexity(2));
    refused("number of variables", () -> Custom.smooth(0, x -> 0));
  }

  @Test
  void emptySetsAreRefused() {
    refused("empty", () -> Sets.box(1, 0));
    refused("empty", () -> Sets.box(t(0, Double.NaN), t(1, 1)));
    refused("radius", () -> Sets.l1Ball(-1));
    refused("normal", () -> Sets.halfSpace(t(0, 0), 1));
    refused("simplex", () -> Sets.simplex(0));
    refused(
        "contradict",
        () ->
            Sets.affine(Operators.dense(new double[][] {{1, 1}, {1, 1}}), t(0, 1))
                .prox(1, t(0, 0)));
  }

  @Test
  void badOperatorsAreRefused() {
    LinearOperator row = Operators.dense(new double[][] {{1, 2, 3}});
    refused("two axes", () -> Operators.dense(t(1, 2)));
    refused("Row 1 has 1", () -> Operators.dense(new double[][] {{1, 2}, {3}}));
    refused("matrix", () -> Operators.dense(new double[0][]));
    refused("matrix", () -> Operators.sparse(sparse(new double[][] {{Double.NaN}})));
    refused("kept", () -> Operators.mask(Shape.of(2), new boolean[2]));
    refused("[3]", () -> row.apply(t(1, 2)));
    refused("left factor", () -> row.times(row));
    refused("sum", () -> row.plus(row.adjoint()));
    refused("joined", () -> Operators.stack(row, row.adjoint()));
    refused("no tight frame", () -> row.adjoint().asTightFrame());
    refused("it is zero", () -> row.times(0).asTightFrame());
  }

  @Test
  void shapesThatDoNotFitAreRefused() {
    refused("[2], but its argument is [3]", () -> Functions.linear(t(1, 2)).value(t(1, 2, 3)));
    refused("takes a matrix", () -> Functions.nuclearNorm(1).value(t(1, 2)));
    refused("runs of 2", () -> Functions.complexL1(1).value(t(1, 2)));
    refused("Shapes", () -> Functions.linear(t(1, 2)).plus(Functions.linear(t(1))));
    refused("Shapes", () -> Functions.leastSquares(Operators.identity(Shape.of(2)), t(1)));
    refused("2 blocks", () -> Functions.separableSum(Functions.l1(1), Functions.l2(1)).value(t(1)));
  }

  @Test
  void missingAbilitiesAreNamed() {
    unsupported("The ℓ1 norm has no gradient", () -> Functions.l1(1).gradient(t(1)));
    unsupported("no prox", () -> Functions.l1(1).plus(Functions.l2(1)).prox(1, t(1)));
    unsupported("no conjugate", () -> Functions.l0(1).conjugate());
    unsupported("convexity", () -> Functions.l0(1).envelope(1));
    unsupported("cone", () -> Sets.simplex(1).polar());
  }

  @Test
  void sampledFunctionEstimatesItsExpectation() {
    // E(x − ξ)²/2 = (x² + 1)/2, and the mean of 256 samples of ξ has a deviation of 1/16.
    ConvexFunction f =
        Custom.sampled(
            1,
            (random, x, g) -> {
              g[0] = x[0] - random.nextGaussian();
              return g[0] * g[0] / 2;
            });
    assertThat(f.gradient(t(3)).sum()).isCloseTo(3, within(0.25));
    assertThat(f.value(t(3))).isCloseTo(5, within(0.8)).isEqualTo(f.value(t(3)));
    assertThat(FunctionHandle.open(f.times(2).plusQuadratic(1)).has(Trait.SAMPLED)).isTrue();
  }

  @Test
  void threadsShareOneFunction() throws Exception {
    double[][] a = integers(5, 9, 1);
    Supplier<ConvexFunction> maker =
        () ->
            Functions.separableSum(
                Functions.leastSquares(Operators.sparse(sparse(a)), t(1, 2, 3, 4, 5))
                    .plusQuadratic(1),
                Sets.affine(Operators.dense(a), t(1, 2, 3, 4, 5)),
                Functions.lInfinity(2));
    Space space = new Space(Collections.nCopies(3, Shape.of(9)));
    ConvexFunction shared = maker.get();
    List<Callable<Double>> calls = new ArrayList<>();
    for (int seed = 0; seed < 200; seed++) {
      Tensor x = tensor(space, gaussian(27, 1, new Random(seed)));
      calls.add(() -> shared.prox(0.5, x).squaredDistance(maker.get().prox(0.5, x)));
    }
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (Future<Double> difference : threads.invokeAll(calls)) {
        assertThat(difference.get()).isZero();
      }
    } finally {
      threads.shutdown();
    }
  }
}
