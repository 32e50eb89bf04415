package org.fenchel.machine.internal;

import java.util.Arrays;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Differences;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.backend.ProxKernels;

/** Proximal maps and differences. */
public final class ProxScenarios {
  private ProxScenarios() {}

  public static void elementwise(Scenarios.Sink sink) {
    Scenarios.lengths()
        .forEach(
            n ->
                sink.check(
                    "proxes of " + n,
                    2,
                    arena -> {
                      Dense x = arena.array(n);
                      Dense out = arena.filled(Double.NaN, n);
                      x.slice(0, Math.min(1, n)).fill(Double.NaN);
                      ProximalMaps.clamp(x, -0.25, 0.5, out);
                      arena.expect(out);
                      ProximalMaps.softThreshold(x, 0.375, x);
                      arena.expect(x);
                    }));
  }

  public static void groups(Scenarios.Sink sink) {
    for (int groupSize : new int[] {1, 2, 3, 6}) {
      for (int n : new int[] {1, 15, 16, 17, 597, groupSize == 2 ? 70_001 : 8193}) {
        sink.check(
            "groups of " + groupSize + " at " + n,
            8 + Math.sqrt(n),
            arena -> {
              Tensor x = arena.blocks(6, n);
              Tensor out = arena.blocks(6, n);
              x.slice(0, 1).fill(0);
              ProxKernels.GroupNorms norms = ProximalMaps.groupNorms(x, groupSize);
              arena.expect(norms.sum());
              arena.expect(norms.max());
              ProximalMaps.projectGroups(x, groupSize, 0.75, out);
              arena.expect(out);
              ProximalMaps.shrinkGroups(x, groupSize, 0.75, x);
              arena.expect(x);
            });
      }
    }
  }

  public static void differences(Scenarios.Sink sink) {
    int[][] shapes = {
      {1}, {37}, {1, 1}, {1, 40}, {40, 1}, {597, 43}, {7, 10_007}, {5, 7, 19}, {41, 43, 47}
    };
    for (int[] shape : shapes) {
      sink.check(
          "differences of " + Arrays.toString(shape),
          8,
          arena -> {
            Dense x = arena.array(shape);
            Dense out = arena.filled(Double.NaN, shape);
            for (int axis = 0; axis < shape.length; axis++) {
              Differences.forward(x, axis, out);
              arena.expect(out);
              Differences.addAdjoint(x, axis, out);
              arena.expect(out);
            }
          });
    }
  }
}
