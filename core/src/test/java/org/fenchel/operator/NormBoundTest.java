package org.fenchel.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.fenchel.operator.Plain.matrix;
import static org.fenchel.operator.Plain.max;
import static org.fenchel.operator.Plain.orthonormalRows;
import static org.fenchel.operator.Plain.singularValues;
import static org.fenchel.operator.Plain.sparse;
import static org.fenchel.operator.Plain.times;
import static org.fenchel.operator.Plain.vector;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.fenchel.kernel.Shape;
import org.fenchel.operator.internal.OperatorHandle;

/** Bounds on operators that are too large for their eigenvalues to be computed. */
@PropertyDefaults(tries = 5, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class NormBoundTest {
  private static LinearOperator hidden(double[] d) {
    BiConsumer<double[], double[]> product = (x, out) -> Arrays.setAll(out, i -> d[i] * x[i]);
    return Operators.of(d.length, d.length, product, product);
  }

  @Property(seed = "1")
  void lanczosIsAboveTheNormByAtMostItsMargin(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 2000;
    int top = random.nextInt(n);
    List<IntToDoubleFunction> spectra =
        List.of(
            i -> random.nextDouble(),
            i -> i % 50 == 0 ? 1 - 1e-7 * random.nextDouble() : random.nextDouble(),
            i -> 0.97 * random.nextDouble(),
            i -> 0.96,
            i -> 1,
            i -> 0);
    for (IntToDoubleFunction rest : spectra) {
      double scale = Math.pow(1e6, random.nextInt(3) - 1);
      double[] d = vector(n, i -> scale * (i == top ? -1 : rest.applyAsDouble(i)));
      assertThat(hidden(d).normBound()).isBetween(scale, 1.026 * scale);
    }
  }

  @Example
  void differencesHaveTheirKnownNorm() {
    int n = 600;
    double[][] a = matrix(n - 1, n, (i, j) -> j == i + 1 ? 1 : j.equals(i) ? -1 : 0);
    double norm = 2 * Math.cos(Math.PI / (2 * n));
    for (LinearOperator k :
        List.of(Operators.dense(a), Operators.sparse(sparse(a)), Operators.gradient(Shape.of(n)))) {
      assertThat(k.normBound()).isBetween(norm, 1.026 * norm);
    }
  }

  @Example
  void largeZeroOperatorHasNormZero() {
    assertThat(hidden(new double[3000]).normBound()).isZero();
  }

  /** One random vector sees only a share 1/√n of a fault in one direction. */
  @Example
  void oneFaultyDirectionAmongManyIsNoTightFrame() {
    LinearOperator k = hidden(vector(200_000, i -> i == 7 ? 1.00005 : 1));
    assertThatIllegalArgumentException()
        .isThrownBy(k::asTightFrame)
        .withMessageContaining("no tight frame");
  }

  @Example
  void frameStoredInSinglePrecisionKeepsTrueBounds() {
    double[][] exact = orthonormalRows(12, 12);
    double[][] rounded = matrix(12, 12, (i, j) -> (float) exact[i][j]);
    LinearOperator k = Operators.dense(rounded).asTightFrame();
    double[] values = singularValues(rounded);
    assertThat(k.normBound()).isBetween(max(values), 1.0001);
    for (LinearOperator either : List.of(k, k.adjoint())) {
      assertThat(OperatorHandle.open(either).leastGain())
          .isBetween(0.9999, -max(times(-1, values)));
    }
  }
}
