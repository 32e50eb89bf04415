package org.fenchel.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.fenchel.function.Checks;
import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Functions;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the catalogue's small matrices cannot show of the transforms. */
class TransformsTest {
  private static Tensor random(int... extents) {
    return Tensor.wrap(Plain.gaussian(Shape.of(extents).size(), 1, new Random(1)), extents);
  }

  @Test
  void theFourTapWaveletHasDaubechiesClosedForm() {
    double r = Math.sqrt(3);
    double[] first = new double[8];
    first[0] = 4 * Math.sqrt(2);
    assertThat(
            Operators.wavelet(Shape.of(8), 2, 1)
                .adjoint()
                .apply(Tensor.wrap(first))
                .toDoubleArray())
        .containsExactly(new double[] {1 + r, 3 + r, 3 - r, 1 - r, 0, 0, 0, 0}, within(1e-13));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void aWaveletIsOrthogonalAtAnySizeAndBlindToLowDegrees(int moments) {
    for (int[] extents : new int[][] {{1}, {37}, {1, 9}, {13, 22}, {3, 8, 5}}) {
      LinearOperator w = Operators.wavelet(Shape.of(extents), moments, 99);
      Tensor x = random(extents);
      assertThat(w.apply(x).norm2()).isCloseTo(x.norm2(), withinPercentage(1e-10));
      assertThat(w.adjoint().apply(w.apply(x)).squaredDistance(x)).isLessThan(1e-22);
    }
    Tensor power = Tensor.wrap(Plain.vector(64, i -> Math.pow(i / 16.0, moments - 1)));
    // The first details do not wrap round.
    assertThat(
            Operators.wavelet(Shape.of(64), moments, 1).apply(power).slice(32, 40).normInfinity())
        .isLessThan(1e-9);
  }

  @ParameterizedTest
  @EnumSource(Border.class)
  void aKernelLargeEnoughForTheFftStillFollowsTheDefinition(Border border) {
    double[][] taps = Plain.matrix(9, 10, (i, j) -> 1 + Math.sin(i * 10 + j));
    LinearOperator k =
        Operators.convolution(
            Shape.of(11, 13),
            Tensor.wrap(Stream.of(taps).flatMapToDouble(Arrays::stream).toArray(), 9, 10),
            border);
    Tensor x = random(11, 13);
    assertThat(k.apply(x).toDoubleArray())
        .containsExactly(
            Plain.times(TransformTwins.convolution(11, 13, taps, border), x.toDoubleArray()),
            within(1e-11));
    assertThat(Checks.adjoint(k).passed()).isTrue();
  }

  @Test
  void leastSquaresOfAPeriodicBlurHasAnExactProx() {
    LinearOperator blur = Operators.convolution(Shape.of(31, 40), random(9, 9), Border.PERIODIC);
    ConvexFunction fit = Functions.leastSquares(blur, random(31, 40));
    Tensor x = Tensor.zeros(Shape.of(31, 40), Precision.F64);
    Tensor p = fit.prox(0.5, x);
    // p + γ∇f(p) = x
    p.combine(1, p, 0.5, fit.gradient(p));
    assertThat(p.normInfinity()).isLessThan(1e-11);
  }
}
