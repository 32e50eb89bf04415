package org.fenchel.machine.internal;

import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fused;

/** Element-wise arithmetic and reductions. */
public final class VectorScenarios {
  private VectorScenarios() {}

  public static void arithmetic(Scenarios.Sink sink) {
    Scenarios.lengths()
        .forEach(n -> sink.check("arithmetic on " + n, 4, arena -> arithmetic(arena, n)));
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

  public static void conversion(Scenarios.Sink sink) {
    for (int n : new int[] {0, 1, 33, 70_001}) {
      sink.check(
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

  private static void combineAndDot(Arena arena, int n) {
    Dense x = arena.array(n);
    Dense out = arena.filled(2.5, n);
    arena.expect(Fused.combineAndDot(1, out, 0.5, x, out, out));
    arena.expect(Fused.combineAndDot(-1, x, 2, out, x, out));
    arena.expect(x);
  }

  public static void reductions(Scenarios.Sink sink) {
    Scenarios.lengths()
        .forEach(
            n ->
                sink.check(
                    "update and product of " + n,
                    8 + 4 * Math.sqrt(n),
                    arena -> combineAndDot(arena, n)));
    Scenarios.lengths()
        .forEach(
            n ->
                sink.check(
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

  public static void notANumber(Scenarios.Sink sink) {
    for (int position : new int[] {0, 17, 40_000, 70_000}) {
      sink.check(
          "NaN at " + position,
          0,
          arena -> {
            Dense x = arena.array(70_001);
            x.slice(position, position + 1).fill(Double.NaN);
            arena.expect(x.normInfinity());
          });
    }
  }
}
