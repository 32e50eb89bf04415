package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntFunction;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.Test;

class ReferenceFactorTest implements FactorContract {
  @Override
  public Workspace open(int threads) {
    return Router.open(Backend.REFERENCE, threads);
  }

  @Override
  public List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    return List.of();
  }

  @Test
  void shapesThatDoNotFitAreRefused() {
    Dense tall = Dense.onHost(Shape.of(3, 2), Precision.F64);
    Dense square = Dense.onHost(Shape.of(2, 2), Precision.F64);
    Dense pair = Dense.onHost(Shape.of(2), Precision.F64);
    assertThat(
            List.<Runnable>of(
                () -> Factorisations.cholesky(tall),
                () -> Factorisations.solveCholesky(square, tall),
                () -> Factorisations.solveTriangular(tall, true, false, tall),
                () -> Factorisations.qr(tall, square, square, new int[2]),
                () -> Factorisations.qr(tall, tall, square, new int[3]),
                () -> Factorisations.eigen(square, pair, tall),
                () -> Factorisations.svd(tall, tall, pair, null),
                () -> Factorisations.svd(tall, null, square, null)))
        .allSatisfy(
            call ->
                assertThatIllegalArgumentException()
                    .isThrownBy(call::run)
                    .withMessageContaining("3 x 2"));
  }

  @Test
  void operandsMayDifferInPrecision() {
    Dense a = Dense.wrap(new float[] {1, 1, 1, 0}, Shape.of(2, 2));
    Dense values = Dense.onHost(Shape.of(2), Precision.F64);
    Factorisations.eigen(a, values, null);
    double golden = (1 + Math.sqrt(5)) / 2;
    assertThat(values.toDoubleArray())
        .containsExactly(new double[] {golden, 1 - golden}, within(1e-15));
  }
}
