package org.fenchel.function.internal.datafit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each loss against a plain formula of its value, from which all else follows. */
class DatafitTest {
  /** None is at a kink of a loss or of its derivative. */
  private static final double[] POINTS = {-30, -2.5, -0.6, -0.1, 0.05, 0.4, 0.9, 1.3, 4, 45};

  private interface Formula {
    void apply(Tensor t, Tensor out, Tensor scratch);
  }

  private record Case(Datafit loss, DoubleUnaryOperator twin) {}

  static Stream<Case> losses() {
    return Stream.of(
        new Case(new SquaredLoss(), r -> r * r / 2),
        new Case(new HuberLoss(0.5), r -> Math.abs(r) < 0.5 ? r * r / 2 : Math.abs(r) / 2 - 0.125),
        new Case(new LogisticLoss(), m -> Math.log1p(Math.exp(-m))),
        new Case(IntervalLoss.hinge(false), m -> Math.max(0, 1 - m)),
        new Case(IntervalLoss.hinge(true), m -> Math.pow(Math.max(0, 1 - m), 2)),
        new Case(IntervalLoss.epsilonInsensitive(0.2, false), r -> Math.max(0, Math.abs(r) - 0.2)),
        new Case(
            IntervalLoss.epsilonInsensitive(0.2, true),
            r -> Math.pow(Math.max(0, Math.abs(r) - 0.2), 2)),
        new Case(IntervalLoss.epsilonInsensitive(0, true), r -> r * r),
        new Case(new PseudoHuberLoss(), r -> Math.hypot(1, r) - 1));
  }

  private static double at(Formula formula, double t) {
    double[] argument = {t};
    double[] out = {Double.NaN};
    formula.apply(Tensor.wrap(argument), Tensor.wrap(out), Tensor.wrap(new double[] {Double.NaN}));
    assertThat(argument[0]).as("the argument afterwards").isEqualTo(t);
    return out[0];
  }

  @ParameterizedTest
  @MethodSource("losses")
  void theDerivativesAreThoseOfTheValue(Case given) {
    Datafit loss = given.loss;
    double h = 1e-3;
    for (double t : POINTS) {
      double value = given.twin.applyAsDouble(t);
      double left = given.twin.applyAsDouble(t - h);
      double right = given.twin.applyAsDouble(t + h);
      assertThat(at(loss::value, t)).isCloseTo(value, within(1e-12 * value));
      assertThat(at(loss::derivative, t))
          .isCloseTo((right - left) / (2 * h), within(1e-6))
          .isBetween(loss.leastSlope(), loss.greatestSlope());
      assertThat(at(loss::curvature, t))
          .isCloseTo((right - 2 * value + left) / (h * h), within(1e-5))
          .isLessThanOrEqualTo(loss.smoothness());
      double[] shortcut = new double[1];
      Tensor slope = Tensor.wrap(new double[] {at(loss::derivative, t)});
      if (loss.curvatureFromSlope(slope, Tensor.wrap(shortcut))) {
        assertThat(shortcut[0]).isCloseTo(at(loss::curvature, t), within(1e-15));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void fenchelAndYoungsInequalityIsTightAtTheDerivative(Case given) {
    for (double t : POINTS) {
      double s = at(given.loss::derivative, t);
      double conjugate = s * t - given.twin.applyAsDouble(t);
      // At a margin of 45 all of it is near 1e-18, so only relative accuracy passes.
      assertThat(at(given.loss::conjugate, s))
          .isCloseTo(conjugate, within(1e-13 * Math.abs(s * t)));
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void aProxMinimisesAndObeysMoreausIdentity(Case given) {
    for (double t : POINTS) {
      if (given.loss instanceof Datafit.Proximable loss) {
        double gamma = 0.7;
        double x = at((v, out, scratch) -> loss.prox(gamma, v, out, scratch), t);
        DoubleUnaryOperator cost = v -> given.twin.applyAsDouble(v) + (v - t) * (v - t) / 2 / gamma;
        assertThat(cost.applyAsDouble(x))
            .isLessThan(cost.applyAsDouble(x - 1e-4))
            .isLessThan(cost.applyAsDouble(x + 1e-4));
        double s =
            at((v, out, scratch) -> loss.conjugateProx(1 / gamma, v, out, scratch), t / gamma);
        assertThat(x + gamma * s).isCloseTo(t, within(1e-12));
      } else {
        assertThat(given.loss.against(Tensor.wrap(POINTS)).has(Trait.PROX))
            .isEqualTo(given.loss.isQuadratic());
      }
    }
  }
}
