package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.machine.internal.MapScenarios;
import org.junit.jupiter.api.Test;

/**
 * Functions of single elements. Scenarios bound absolute errors, and the other tests relative ones.
 */
public interface MapContract extends Subject {
  @Test
  default void mapsMatchAtEveryLengthAndInPlace() {
    MapScenarios.everyLength(this);
  }

  @Test
  default void mapsMatchAtZerosInfinitiesAndNan() {
    MapScenarios.specialValues(this);
  }

  @Test
  default void largestElementIsFoundWhereverItIs() {
    MapScenarios.largest(this);
  }

  @Test
  default void logIsWithinTwoUlpsOverItsWholeRange() {
    for (Precision precision : Precision.values()) {
      boolean single = precision == Precision.F32;
      double least = single ? Float.MIN_VALUE : Double.MIN_VALUE;
      double normal = single ? Float.MIN_NORMAL : Double.MIN_NORMAL;
      double most = single ? Float.MAX_VALUE : Double.MAX_VALUE;
      double epsilon = precision.epsilon();
      Random random = new Random(3);
      double[] inputs =
          List.of(
                  DoubleStream.of(least, normal - least, normal, most, 1 - epsilon, 1, 1 + epsilon),
                  random.doubles(5_000, Math.log(least), Math.log(most)).map(Math::exp),
                  random.doubles(5_000, 0.5, 2))
              .stream()
              .flatMapToDouble(part -> part)
              .toArray();
      assertUlps("log", precision, inputs, Elementwise::log, StrictMath::log, 2);
    }
  }

  @Test
  default void softplusAndSigmoidKeepTheirDigitsInBothTails() {
    for (Precision precision : Precision.values()) {
      double limit = precision == Precision.F32 ? 86 : 707;
      Random random = new Random(3);
      double[] inputs =
          DoubleStream.concat(random.doubles(2_000, -limit, limit), random.doubles(2_000, -3, 3))
              .toArray();
      assertUlps(
          "softplus",
          precision,
          inputs,
          Elementwise::softplus,
          x -> StrictMath.log1p(StrictMath.exp(x)),
          4);
      assertUlps("sigmoid", precision, inputs, Elementwise::sigmoid, MapContract::sigmoid, 4);
      double[] huge = {1e3, 1e30};
      assertUlps("softplus", precision, huge, Elementwise::softplus, x -> x, 0);
      assertUlps("sigmoid", precision, huge, Elementwise::sigmoid, x -> 1, 0);
    }
  }

  @Test
  default void hardThresholdComparesWithTheUnroundedThreshold() {
    // The float nearest to 0.1 is above it.
    double[] inputs = {0.1f, -0.1f, Math.nextDown(0.1f)};
    assertUlps(
        "hardThreshold",
        Precision.F32,
        inputs,
        (x, out) -> Elementwise.hardThreshold(x, 0.1, out),
        x -> Math.abs(x) > 0.1 ? x : 0,
        0);
  }

  /** The error of u is its residual over the slope. Rounding x alone would move u by ε·x/slope. */
  @Test
  default void softplusProxSolvesItsEquationAtEveryScale() {
    for (double gamma : new double[] {0, 1e-12, 1e-6, 0.1, 1, 4, 10, 30, 1e3, 1e6, 1e12}) {
      Random random = new Random(3);
      double[] points =
          List.of(
                  DoubleStream.of(0, gamma / 2, gamma, 1e300, -1e300),
                  random.doubles(200, -60, 60).map(v -> v + gamma * random.nextInt(2)),
                  random.doubles(200).map(share -> share * gamma),
                  random
                      .doubles(200, -40, 40)
                      .map(v -> Math.exp(v) * (random.nextBoolean() ? 1 : -1)))
              .stream()
              .flatMapToDouble(part -> part)
              .toArray();
      double[] roots =
          apply(Precision.F64, points, (x, out) -> Elementwise.softplusProx(gamma, x, out));
      for (int i = 0; i < points.length; i++) {
        double u = roots[i];
        // Above 0, σ(u) = 1 − σ(−u) keeps the digits that γ·σ(u) would round away.
        double target = u > 0 ? points[i] - gamma : points[i];
        double residual = u - target + gamma * (u > 0 ? -sigmoid(-u) : sigmoid(u));
        double slope = 1 + gamma * sigmoid(u) * sigmoid(-u);
        assertThat(Math.abs(residual / slope))
            .as("error at %s with γ = %s", points[i], gamma)
            .isLessThanOrEqualTo(4 * Math.ulp(1.0) * (Math.abs(u) + Math.abs(target) / slope));
      }
    }
  }

  private static double sigmoid(double x) {
    return 1 / (1 + StrictMath.exp(-x));
  }

  private double[] apply(Precision precision, double[] inputs, BiConsumer<Tensor, Tensor> map) {
    try (Workspace workspace = open(1)) {
      Tensor x = workspace.place(Tensor.wrap(inputs).copy(precision), precision);
      map.accept(x, x);
      return x.toDoubleArray();
    }
  }

  private void assertUlps(
      String name,
      Precision precision,
      double[] inputs,
      BiConsumer<Tensor, Tensor> map,
      DoubleUnaryOperator exact,
      double ulps) {
    double[] rounded = Tensor.wrap(inputs).copy(precision).toDoubleArray();
    double[] actual = apply(precision, rounded, map);
    for (int i = 0; i < inputs.length; i++) {
      double expected = exact.applyAsDouble(rounded[i]);
      double ulp = precision == Precision.F32 ? Math.ulp((float) expected) : Math.ulp(expected);
      assertThat(Math.abs(actual[i] - expected) / ulp)
          .as("ulps of %s(%s) in %s", name, rounded[i], precision)
          .isLessThanOrEqualTo(ulps);
    }
  }
}
