package org.fenchel.machine.internal;

import java.util.Arrays;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.operator.internal.Gradient;
import org.fenchel.solver.internal.ChambollePock;
import org.fenchel.solver.internal.Composite;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;

/** The fused total-variation sweep, against the same method made of the reference's primitives. */
public final class TvScenarios {
  private TvScenarios() {}

  public static void smallImages(Scenarios.Sink sink) {
    int[][] shapes = {{1, 1}, {1, 37}, {37, 1}, {2, 2}, {5, 16}, {6, 17}, {9, 33}, {19, 71}};
    for (int[] shape : shapes) {
      // Channels and group size: isotropic, anisotropic, and colour in its three forms.
      for (int[] form : new int[][] {{1, 2}, {1, 1}, {3, 6}, {3, 2}, {2, 1}}) {
        sink.check(
            "TV on " + Arrays.toString(shape) + Arrays.toString(form),
            128,
            arena -> iterate(arena, shape, form[0], form[1]));
      }
    }
  }

  public static void largeImages(Scenarios.Sink sink) {
    sink.check("tall TV", 256, arena -> iterate(arena, new int[] {597, 43}, 1, 2));
    sink.check("wide TV", 256, arena -> iterate(arena, new int[] {29, 1201}, 2, 4));
  }

  private static void iterate(Arena arena, int[] shape, int channels, int groupSize) {
    Tensor data = arena.blocks(channels, shape);
    Tensor image = arena.blocks(channels, shape);
    Tensor field = arena.blocks(2 * channels, shape);
    field.fill(0);
    Composite problem =
        new Composite(
            new SquaredDistance(1, data),
            new GroupNorm(0.25, groupSize),
            new Gradient(Shape.of(shape), channels));
    Iteration method = new ChambollePock(problem, image, field, 1, arena.workspace());
    for (int steps : new int[] {1, 13}) {
      method.advance(steps);
      Measurement measured = method.measure();
      arena.expect(measured.objective(), measured.lowerBound().orElseThrow());
      arena.expect(image);
      arena.expect(field);
    }
  }
}
