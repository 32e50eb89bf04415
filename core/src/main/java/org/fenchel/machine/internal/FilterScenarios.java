package org.fenchel.machine.internal;

import java.util.Arrays;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Filters;

/** Direct convolution and wavelet steps. */
public final class FilterScenarios {
  /** The extents of x, the taps and the output, and then the origin. */
  private static final int[][][] CONVOLUTIONS = {
    {{1}, {1}, {1}, {0}},
    {{3}, {8}, {21}, {-4}},
    {{70}, {5}, {66}, {4}},
    {{40}, {3}, {40}, {Integer.MAX_VALUE}},
    {{9, 20}, {2, 3}, {9, 20}, {Integer.MIN_VALUE, 1}},
    {{17, 33}, {4, 5}, {20, 37}, {0, 0}},
    {{70, 530}, {3, 3}, {70, 530}, {1, 1}},
    {{4, 6, 19}, {3, 2, 3}, {5, 4, 18}, {1, -2, 3}}
  };

  /** The extents of the array, and of its active corner. */
  private static final int[][][] CORNERS = {
    {{1}, {1}},
    {{5}, {2}},
    {{131}, {131}},
    {{12, 40}, {7, 35}},
    {{5, 6, 20}, {4, 3, 17}},
    {{150, 160}, {150, 158}}
  };

  private FilterScenarios() {}

  public static void convolutions(Scenarios.Sink sink) {
    for (int[][] sizes : CONVOLUTIONS) {
      sink.check(
          "convolution of " + Arrays.deepToString(sizes),
          16,
          arena -> {
            Dense x = arena.array(sizes[0]);
            Dense taps = arena.array(sizes[1]);
            Dense out = arena.filled(Double.NaN, sizes[2]);
            Filters.convolve(x, taps, sizes[3], true, out);
            arena.expect(out);
            taps.view(taps.length() / 2, Shape.of(1)).fill(0);
            Filters.convolve(x, taps, sizes[3], false, out);
            arena.expect(out);
          });
    }
  }

  public static void wavelets(Scenarios.Sink sink) {
    for (int[][] sizes : CORNERS) {
      Shape active = Shape.of(sizes[1]);
      // The largest is there for the threads, which one filter shows.
      for (int taps : active.size() < 1000 ? new int[] {2, 6, 20} : new int[] {8}) {
        sink.check(
            taps + "-tap wavelet steps of " + Arrays.deepToString(sizes),
            16,
            arena -> {
              double[] lowPass = arena.values(taps);
              Dense x = arena.array(sizes[0]);
              Dense out = arena.filled(0.5, sizes[0]);
              for (int axis = 0; axis < active.rank(); axis++) {
                Filters.analyse(x, axis, active, lowPass, out);
                arena.expect(out);
                Filters.synthesise(x, axis, active, lowPass, out);
                arena.expect(out);
              }
            });
      }
    }
  }
}
