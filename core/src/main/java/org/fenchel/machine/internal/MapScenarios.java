package org.fenchel.machine.internal;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;

/** Functions of single elements. */
public final class MapScenarios {
  private static final double[] SPECIAL = {
    Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, -2, -0.0, 0, 0.5, 1
  };

  private MapScenarios() {}

  public static void everyLength(Scenarios.Sink sink) {
    Scenarios.lengths()
        .forEach(
            n ->
                sink.check(
                    "maps of " + n, 4, arena -> everyMap(arena, arena.array(n), arena.array(n))));
  }

  /** Every pair of zeros, infinities, NaN and a few plain values, in two blocks. */
  public static void specialValues(Scenarios.Sink sink) {
    int side = SPECIAL.length;
    double[] xs = IntStream.range(0, side * side).mapToDouble(i -> SPECIAL[i % side]).toArray();
    double[] ys = IntStream.range(0, side * side).mapToDouble(i -> SPECIAL[i / side]).toArray();
    sink.check(
        "maps of special values",
        4,
        arena -> {
          Dense x = arena.of(xs, arena.precision(), xs.length);
          Dense y = arena.of(ys, arena.precision(), ys.length);
          everyMap(arena, Tensor.ofBlocks(List.of(x, y)), Tensor.ofBlocks(List.of(y, x)));
        });
  }

  private static void everyMap(Arena arena, Tensor x, Tensor y) {
    Tensor out = Blocks.map(x, block -> arena.filled(7, block.length()));
    List<Consumer<Tensor>> maps =
        List.of(
            in -> Elementwise.affine(-1.5, in, 0.25, out),
            in -> Elementwise.minimum(in, y, out),
            in -> Elementwise.maximum(y, in, out),
            in -> Elementwise.sign(in, out),
            in -> Elementwise.sqrt(in, out),
            in -> Elementwise.log(in, out),
            in -> Elementwise.xlogy(in, y, out),
            in -> Elementwise.xlogy(y, in, out),
            in -> Elementwise.hardThreshold(in, 0.5, out),
            in -> Elementwise.softplus(in, out),
            in -> Elementwise.sigmoid(in, out),
            in -> Elementwise.softplusProx(0.75, in, out));
    for (Consumer<Tensor> map : maps) {
      map.accept(x);
      arena.expect(out);
      // Longer arrays would show nothing more about working in place.
      if (x.size() < 256) {
        out.assign(x);
        map.accept(out);
        arena.expect(out);
      }
    }
    arena.expect(Elementwise.max(x));
  }

  /** Among negative elements, so that a maximum which starts from 0 is caught. */
  public static void largest(Scenarios.Sink sink) {
    for (int position : new int[] {0, 17, 40_000, 70_000}) {
      sink.check(
          "largest at " + position,
          0,
          arena -> {
            Dense x = arena.filled(-3, 70_001);
            for (double value : new double[] {-2, Double.NaN}) {
              x.slice(position, position + 1).fill(value);
              arena.expect(Elementwise.max(x));
            }
            arena.expect(Elementwise.max(x.slice(1, 6)));
          });
    }
  }
}
