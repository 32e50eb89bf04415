package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Filters;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.fourier.Roots;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pins the reference's transforms and filters to values from mathematics. */
class KnownTransformsTest {
  private final Workspace workspace = Router.open(Backend.REFERENCE, 1);

  private Dense array(double... values) {
    return workspace.place(Dense.wrap(values, Shape.of(values.length)), Precision.F64);
  }

  private static Tensor complex(Dense re, Dense im) {
    return Tensor.ofBlocks(List.of(re, im));
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 67, 1000})
  void aPureToneHasOneCoefficientAndEnergyIsKept(int n) {
    Fourier plan = Fourier.complex(Shape.of(n), Precision.F64, workspace);
    Tensor tone =
        complex(
            array(IntStream.range(0, n).mapToDouble(j -> Math.cos(10 * Math.PI * j / n)).toArray()),
            array(
                IntStream.range(0, n).mapToDouble(j -> Math.sin(10 * Math.PI * j / n)).toArray()));
    plan.forward(tone, tone);
    double[] expected = new double[2 * n];
    expected[5] = n;
    assertThat(tone.toDoubleArray()).containsExactly(expected, within(1e-11));

    Random random = new Random(n);
    Tensor x = complex(array(random.doubles(n).toArray()), array(random.doubles(n).toArray()));
    plan.forward(x, tone);
    assertThat(tone.dot(tone) / x.dot(x)).isCloseTo(n, within(1e-10));
  }

  @Test
  void rootsAreExactOnTheAxesAfterAnyNumberOfTurns() {
    long n = 1_000_000;
    assertThat(Roots.real(n * n + n / 4, n)).isZero();
    assertThat(Roots.imaginary(n * n + n / 4, n)).isEqualTo(-1);
    assertThat(Roots.real(n / 2, n)).isEqualTo(-1);
    assertThat(Roots.imaginary(n / 2, n)).isZero();
  }

  @Test
  void fastSizesAreTheNextRegularNumbers() {
    assertThat(IntStream.of(0, 1, 7, 11, 97, 512, 513, 1001).map(Fourier::fastSize))
        .containsExactly(1, 1, 8, 12, 100, 512, 540, 1024);
  }

  @Test
  void complexNumbersMultiply() {
    Tensor a = complex(array(1), array(2));
    Tensor b = complex(array(3), array(4));
    Tensor out = complex(array(0), array(0));
    Fourier.multiply(a, b, false, out);
    assertThat(out.toDoubleArray()).containsExactly(-5, 10);
    Fourier.multiply(a, b, true, out);
    assertThat(out.toDoubleArray()).containsExactly(11, 2);
  }

  @Test
  void convolutionMultipliesPolynomials() {
    Dense full = array(0, 0, 0, 0);
    Filters.convolve(array(1, 2, 3), array(1, 10), new int[] {0}, false, full);
    assertThat(full.toDoubleArray()).containsExactly(1, 12, 23, 30);
    Filters.convolve(array(1, 2, 3), array(1, 10), new int[] {1}, true, full);
    assertThat(full.toDoubleArray()).containsExactly(12, 23, 31, 12);
    Dense square = array(1, 2, 3, 4).reshape(Shape.of(2, 2));
    Dense out = full.reshape(Shape.of(2, 2));
    Filters.convolve(square, square, new int[] {1, 0}, false, out);
    assertThat(out.toDoubleArray()).containsExactly(6, 20, 9, 24);
  }

  @Test
  void aWaveletStepGivesLowsThenTheOddSampleThenHighs() {
    Dense out = array(0, 0, 0, 0, 0, -1);
    Filters.analyse(array(1, 2, 3, 5, 8, 13), 0, Shape.of(5), new double[] {1, 10}, out);
    assertThat(out.toDoubleArray()).containsExactly(21, 53, 8, 8, 25, -1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8, 11})
  void synthesisInvertsAnalysisWithDaubechiesFilter(int n) {
    double root = Math.sqrt(3);
    double[] lowPass =
        DoubleStream.of(1 + root, 3 + root, 3 - root, 1 - root)
            .map(h -> h / Math.sqrt(32))
            .toArray();
    Dense x = array(new Random(n).doubles(n).toArray());
    Dense coefficients = array(new double[n]);
    Dense back = array(new double[n]);
    Filters.analyse(x, 0, x.shape(), lowPass, coefficients);
    Filters.synthesise(coefficients, 0, x.shape(), lowPass, back);
    assertThat(back.toDoubleArray()).containsExactly(x.toDoubleArray(), within(1e-14));
  }

  @Test
  void mismatchedArraysAreRefused() {
    Dense x = array(1, 2);
    Fourier plan = Fourier.real(Shape.of(2), Precision.F64, workspace);
    assertThatThrownBy(() -> plan.forward(x, x)).hasMessageContaining("two blocks of f64[2]");
    assertThatThrownBy(() -> Fourier.real(Shape.of(0), Precision.F64, workspace))
        .hasMessageContaining("none of them empty");
    assertThatThrownBy(() -> Filters.convolve(x, x, new int[2], true, array(0)))
        .hasMessageContaining("a coordinate for each axis");
    assertThatThrownBy(() -> Filters.analyse(x, 0, Shape.of(3), new double[2], array(0, 0)))
        .hasMessageContaining("not a corner");
    assertThatThrownBy(() -> Filters.analyse(x, 0, Shape.of(2), new double[3], array(0, 0)))
        .hasMessageContaining("even number of taps");
  }
}
