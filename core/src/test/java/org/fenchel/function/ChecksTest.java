package org.fenchel.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fenchel.function.Twins.each;
import static org.fenchel.function.Twins.simplex;
import static org.fenchel.operator.Plain.gaussian;

import java.util.Arrays;
import java.util.Random;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChecksTest {
  private static Tensor point(int n, double scale) {
    return Tensor.wrap(gaussian(n, scale, new Random(1)));
  }

  private static ConvexFunction offBy(int n, double factor) {
    return Custom.smooth(
        n,
        (x, g) -> {
          double value = Catalogue.softAbsolute(x, g);
          g[0] *= factor;
          return value;
        });
  }

  @ParameterizedTest
  @CsvSource({"5, 1", "5, 1e-3", "5, 1e6", "400, 1"})
  void tellsARightGradientFromOneWithAWrongElement(int n, double scale) {
    assertThat(Checks.gradient(offBy(n, 1), point(n, scale)).passed()).isTrue();
    assertThat(Checks.gradient(offBy(n, 1.01), point(n, scale)).passed()).isFalse();
  }

  @Test
  void namesTheWrongElementAndFailsOnNaN() {
    assertThat(Checks.gradient(offBy(5, 1.001), point(5, 1)).toString())
        .startsWith("Failed. Along element 0");
    assertThat(Checks.gradient(offBy(5, Double.NaN), point(5, 1)).passed()).isFalse();
    assertThat(Checks.gradient(offBy(5, 1), point(5, 0)).passed()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1.000001, false", "0, false", "NaN, false"})
  void tellsARightAdjointFromOneWithAWrongEdge(double edge, boolean right) {
    LinearOperator k =
        Operators.of(
            49,
            50,
            (x, out) -> Arrays.setAll(out, i -> x[i + 1] - x[i]),
            (y, out) ->
                Arrays.setAll(out, i -> i == 0 ? -y[0] : i == 49 ? edge * y[48] : y[i - 1] - y[i]));
    assertThat(Checks.adjoint(k).passed()).isEqualTo(right);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1.01, false", "0.99, false", "2, false", "NaN, false"})
  void tellsARightThresholdFromAWrongOne(double factor, boolean right) {
    ConvexFunction f =
        Custom.proximable(
            8,
            Twins::norm1,
            (gamma, x, out) ->
                Arrays.setAll(
                    out, i -> Math.signum(x[i]) * Math.max(0, Math.abs(x[i]) - factor * gamma)));
    assertThat(Checks.prox(f, 0.5, point(8, 1)).passed()).isEqualTo(right);
  }

  @Test
  void rescalingIsNoProjectionOntoTheSimplex() {
    ConvexFunction f =
        Custom.proximable(
            8,
            x -> simplex(x, 1),
            (gamma, x, out) ->
                Arrays.setAll(out, i -> Math.max(0, x[i]) / each(x, u -> Math.max(0, u))));
    assertThat(Checks.prox(f, 1, point(8, 1)).passed()).isFalse();
  }

  @Test
  void raisesNoFalseAlarmOnTheCatalogue() {
    Probe.forEach(
        1,
        s -> !s.name().contains(">"),
        p -> {
          if (p.specimen.can('P')) {
            assertThat(Checks.prox(p.specimen.f(), p.gamma(), p.place(p.point())))
                .matches(Finding::passed);
          }
          if (p.specimen.can('G') && p.specimen.has(Trait.FINITE)) {
            assertThat(Checks.gradient(p.specimen.f(), p.place(p.point())))
                .matches(Finding::passed);
          }
        });
  }
}
