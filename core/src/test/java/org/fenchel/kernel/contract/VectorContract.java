package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.machine.internal.VectorScenarios;
import org.junit.jupiter.api.Test;

/** Element-wise arithmetic and reductions. */
public interface VectorContract extends Subject {
  @Test
  default void arithmeticMatchesAtEveryLengthAndInPlace() {
    VectorScenarios.arithmetic(this);
  }

  @Test
  default void conversionRoundsOnceInEachDirection() {
    VectorScenarios.conversion(this);
  }

  @Test
  default void reductionsMatchAtEveryLength() {
    VectorScenarios.reductions(this);
  }

  @Test
  default void sumsOfFloatsAccumulateInDouble() {
    try (Workspace workspace = open(2)) {
      Dense x = workspace.zeros(Shape.of(100_000), Precision.F32);
      x.fill(1);
      x.slice(0, 1).fill(0x1p30);
      assertThat(x.sum()).isEqualTo(0x1p30 + 99_999);
      assertThat(x.norm1()).isEqualTo(0x1p30 + 99_999);
    }
  }

  @Test
  default void largestMagnitudeKeepsNanWhereverItIs() {
    VectorScenarios.notANumber(this);
  }

  @Test
  default void expIsAccurateOverItsWholeRange() {
    for (Precision precision : Precision.values()) {
      double limit = precision == Precision.F32 ? 88.7 : 709.7;
      double[] inputs = new Random(3).doubles(20_000, 3 - limit, limit).toArray();
      double[] special = {
        0,
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        limit + 0.1,
        -2 * limit,
        1e30,
        -1e30,
        limit
      };
      System.arraycopy(special, 0, inputs, 0, special.length);
      try (Workspace workspace = open(1)) {
        Tensor x = workspace.place(Tensor.wrap(inputs).copy(precision), precision);
        double[] exact = Arrays.stream(x.toDoubleArray()).map(StrictMath::exp).toArray();
        double[] expected = Tensor.wrap(exact).copy(precision).toDoubleArray();
        x.exp(x);
        double[] actual = x.toDoubleArray();
        for (int i = 0; i < inputs.length; i++) {
          boolean close =
              Double.compare(actual[i], expected[i]) == 0
                  || Math.abs(actual[i] / expected[i] - 1) <= 2 * precision.epsilon();
          assertThat(close)
              .as("exp(%s) = %s in %s, not %s", inputs[i], expected[i], precision, actual[i])
              .isTrue();
        }
      }
    }
  }

  @Test
  default void productsOfFloatsKeepTheDigitsAndTheRangeOfDoubles() {
    try (Workspace workspace = open(2)) {
      Dense x = workspace.zeros(Shape.of(5000), Precision.F32);
      Dense y = workspace.zeros(x.shape(), Precision.F32);
      for (double scale : new double[] {1, 0x1p-100, 0x1p100}) {
        double value = (1 + 0x1p-12 + 0x1p-23) * scale;
        x.fill(value);
        y.fill(0x1p-25 * scale);
        double difference = value - 0x1p-25 * scale;
        assertThat(x.dot(x) / (5000 * value * value)).isCloseTo(1, within(1e-12));
        assertThat(x.squaredDistance(y) / (5000 * difference * difference))
            .isCloseTo(1, within(1e-12));
      }
    }
  }
}
