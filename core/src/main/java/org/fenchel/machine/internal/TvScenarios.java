package org.fenchel.machine.internal;

import java.util.Arrays;
import java.util.List;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Gradient;
import org.fenchel.operator.internal.Identity;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.PrimalDual;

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
    List<Term> terms =
        List.of(
            new Term(new SquaredDistance(1, data), new Identity(Space.of(data))),
            new Term(new GroupNorm(0.25, groupSize), new Gradient(Shape.of(shape), channels)));
    // The dual field lies between guard zones too.
    Site site =
        new Site(arena.workspace(), image.precision()) {
          @Override
          public Tensor zeros(Space space) {
            Tensor field = arena.blocks(space.count(), shape);
            field.fill(0);
            return field;
          }
        };
    PrimalDual method = PrimalDual.accelerated(terms, image, site);
    for (int steps : new int[] {1, 13}) {
      method.advance(steps);
      Measurement measured = method.measure();
      arena.expect(measured.objective(), measured.lowerBound().orElseThrow());
      arena.expect(image);
      arena.expect(method.dual());
    }
  }
}
