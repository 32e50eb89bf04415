package org.fenchel.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.operator.Plain.distance;
import static org.fenchel.operator.Plain.gaussian;
import static org.fenchel.operator.Plain.matrix;
import static org.fenchel.operator.Plain.sum;
import static org.fenchel.operator.Plain.times;
import static org.fenchel.operator.Plain.vector;

import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Steps and offsets far from the size of the data, and operators too large to factorise. */
class ExtremesTest {
  private static final double[] X = {0.3, -1.7, 2.2, 0.9};

  @ParameterizedTest
  @EnumSource(Precision.class)
  void proxOfAFarShiftedFunctionIsInItsDomain(Precision precision) {
    double far = precision == Precision.F32 ? 1e4 : 1e9;
    Tensor offset = Tensor.wrap(times(far, X));
    ConvexFunction f = Sets.simplex(0.7).plusLinear(Tensor.wrap(times(0.01, X))).shiftedBy(offset);
    assertThat(f.value(f.prox(1, offset.copy(precision)))).isFinite();
    assertThat(f.value(Tensor.wrap(times(1.01 * far, X)).copy(precision))).isInfinite();
  }

  @Test
  void shiftedBarrierGetsNoSlack() {
    ConvexFunction f = Functions.logBarrier(1).shiftedBy(Tensor.wrap(new double[] {1}));
    assertThat(f.value(Tensor.wrap(new double[] {Math.nextDown(1.0)}))).isInfinite();
  }

  @Test
  void conjugateOfTheBarrierHasItsProxFarFromTheOrigin() {
    // q² − yq − 1 = 0 has the root −1/y to first order.
    Tensor q = Functions.logBarrier(1).conjugate().prox(1, Tensor.wrap(new double[] {1e9}));
    assertThat(q.sum()).isCloseTo(-1e-9, within(1e-23));
  }

  /** With A = s·11ᵀ the prox moves x along 1, and rounding grows with the condition γ‖A‖². */
  @ParameterizedTest
  @CsvSource({"2, 1e-6", "2, 1", "2, 1e3", "2, 1e6", "7, 1e-6", "7, 1", "7, 1e3", "7, 1e6"})
  void leastSquaresOfRankOneHasItsClosedForm(int rows, double s) {
    ConvexFunction f =
        Functions.leastSquares(
            Operators.dense(matrix(rows, 4, (i, j) -> s)), Tensor.wrap(vector(rows, i -> s)));
    double weight = rows * s * s;
    double move = weight * (1 - sum(4, i -> X[i])) / (1 + 4 * weight);
    double error = distance(f.prox(1, Tensor.wrap(X)).toDoubleArray(), vector(4, i -> X[i] + move));
    assertThat(error).isLessThan(1e-15 * (1 + 4 * weight));
  }

  @Test
  void largeLeastSquaresAndQuadraticKeepTheirProx() {
    int n = 2100;
    double[] d = vector(n, i -> i % 7);
    double[] x = gaussian(n, 1, new Random(1));
    int[] indices = IntStream.range(0, n).toArray();
    LinearOperator a =
        Operators.sparse(SparseMatrix.wrap(n, IntStream.rangeClosed(0, n).toArray(), indices, d));
    Tensor ones = Tensor.wrap(vector(n, i -> 1));
    assertThat(Functions.leastSquares(a, ones).prox(2, Tensor.wrap(x)).toDoubleArray())
        .containsExactly(vector(n, i -> (x[i] + 2 * d[i]) / (1 + 2 * d[i] * d[i])), within(1e-11));
    assertThat(Functions.quadratic(a, ones).prox(2, Tensor.wrap(x)).toDoubleArray())
        .containsExactly(vector(n, i -> (x[i] - 2) / (1 + 2 * d[i])), within(1e-11));
  }
}
