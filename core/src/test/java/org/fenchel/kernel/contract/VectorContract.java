package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.Test;

/** Element-wise arithmetic and reductions. */
public interface VectorContract extends Subject {
  @Test
  default void arithmeticMatchesAtEveryLengthAndInPlace() {
    Subject.lengths().forEach(n -> check("arithmetic on " + n, 4, arena -> arithmetic(arena, n)));
  }

  private static void arithmetic(Arena arena, int n) {
    Dense x = arena.array(n);
    Dense y = arena.array(n);
    Dense out = arena.filled(Double.NaN, n);
    List<Runnable> steps =
        List.of(
            () -> out.combine(0.75, x, -1.5, y),
            () -> out.addScaledDifference(0.25, x, y),
            () -> out.combine(0.5, out, 0.5, out),
            () -> out.scale(-3, x),
            () -> out.multiply(x, y),
            () -> out.divide(x, y),
            () -> out.assign(y),
            () -> out.exp(out),
            () -> out.fill(2.5));
    for (Runnable step : steps) {
      step.run();
      arena.expect(out);
    }
  }

  @Test
  default void conversionRoundsOnceInEachDirection() {
    for (int n : new int[] {0, 1, 33, 70_001}) {
      check(
          "conversion of " + n,
          0,
          arena -> {
            Dense narrow = arena.of(new double[n], Precision.F32, n);
            Dense wide = arena.of(new double[n], Precision.F64, n);
            narrow.assign(arena.array(n));
            wide.assign(narrow);
            arena.expect(narrow);
            arena.expect(wide);
          });
    }
  }

  @Test
  default void reductionsMatchAtEveryLength() {
    Subject.lengths()
        .forEach(
            n ->
                check(
                    "reductions of " + n,
                    8 + 4 * Math.sqrt(n),
                    arena -> {
                      Dense x = arena.array(n);
                      Dense y = arena.array(n);
                      for (double value :
                          new double[] {
                            x.sum(), x.dot(y), x.squaredDistance(y), x.norm1(), x.normInfinity()
                          }) {
                        arena.expect(value);
                      }
                    }));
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
    for (int position : new int[] {0, 17, 40_000, 70_000}) {
      check(
          "NaN at " + position,
          0,
          arena -> {
            Dense x = arena.array(70_001);
            x.slice(position, position + 1).fill(Double.NaN);
            arena.expect(x.normInfinity());
          });
    }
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
}
