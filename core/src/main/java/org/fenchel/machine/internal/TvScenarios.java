package org.fenchel.machine.internal;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.proximal.PrimalDual;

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

  /** Stacks whose grey or colour pages have no bearing on each other. */
  public static void pages(Scenarios.Sink sink) {
    sink.check("TV on grey pages", 256, arena -> iterate(arena, new int[] {5, 19}, 29, 2));
    sink.check("TV on colour pages", 256, arena -> iterate(arena, new int[] {4, 17}, 39, 6));
    sink.check("TV on two large pages", 256, arena -> iterate(arena, new int[] {41, 401}, 2, 2));
  }

  public static void smallVolumes(Scenarios.Sink sink) {
    int[][] shapes = {{1, 1, 1}, {11, 1, 1}, {1, 11, 1}, {1, 1, 37}, {2, 3, 16}, {9, 10, 33}};
    // Channels and group size: isotropic, anisotropic, coupled colours, and channels apart.
    int[][] forms = {{1, 3}, {1, 1}, {3, 9}, {2, 3}};
    double[] weights = {1, 0.375, 2.5};
    for (int s = 0; s < shapes.length; s++) {
      for (int f = 0; f < forms.length; f++) {
        volume(sink, shapes[s], forms[f][0], forms[f][1], weights[(s + f) % weights.length]);
      }
    }
    // Norms that cut across channels, and oblong pixels, are left to the primitives.
    volume(sink, new int[] {3, 4, 5}, 2, 2, 1);
    sink.check("TV on oblong pixels", 256, arena -> iterate(arena, new int[] {6, 17}, 1, 2, 0.5));
  }

  /** Enough rows for three bands, and for strips of the sums that begin inside a slice. */
  public static void largeVolumes(Scenarios.Sink sink) {
    volume(sink, new int[] {7, 101, 37}, 1, 3, 0.75);
    volume(sink, new int[] {3, 67, 83}, 2, 6, 1);
  }

  /** Every data term, in each form of image and volume. */
  public static void dataTerms(Scenarios.Sink sink) {
    // The shape, then the channels and the group size.
    int[][][] forms = {
      {{37, 35}, {1, 2}},
      {{5, 19}, {3, 6}},
      {{1, 7}, {2, 1}},
      {{3, 18, 21}, {1, 3}},
      {{2, 5, 17}, {2, 6}}
    };
    for (PixelFit fit : ImageScenarios.FITS) {
      for (int[][] form : forms) {
        double weight = form[0].length == 3 ? 0.75 : 1;
        sink.check(
            "TV with " + fit + " on " + Arrays.deepToString(form),
            1024,
            arena -> iterate(arena, fit, form[0], form[1][0], form[1][1], weight));
      }
    }
  }

  private static void volume(
      Scenarios.Sink sink, int[] shape, int channels, int groupSize, double weight) {
    sink.check(
        "TV on " + Arrays.toString(shape) + List.of(channels, groupSize, weight),
        256,
        arena -> iterate(arena, shape, channels, groupSize, weight));
  }

  private static void iterate(Arena arena, int[] shape, int channels, int groupSize) {
    iterate(arena, shape, channels, groupSize, 1);
  }

  private static void iterate(
      Arena arena, int[] shape, int channels, int groupSize, double weight) {
    iterate(arena, PixelFit.PLAIN, shape, channels, groupSize, weight);
  }

  private static void iterate(
      Arena arena, PixelFit fit, int[] shape, int channels, int groupSize, double weight) {
    Tensor data = ImageScenarios.data(arena, fit, channels, shape);
    Tensor image = arena.blocks(channels, shape);
    Term prior =
        new Term(new GroupNorm(0.25, groupSize), new Gradient(Shape.of(shape), channels, weight));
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
    PrimalDual method =
        PrimalDual.restoring(
            new ImageFit(fit, data), prior, image, site, 0, OptionalDouble.empty());
    // Steps that adapt would magnify the differences in rounding.
    method.continueWith(method.primalStep());
    for (int steps : new int[] {1, 13}) {
      method.advance(steps);
      Measurement measured = method.measure();
      arena.expect(measured.objective(), Math.max(0, method.dualObjective()));
      arena.expect(image);
      arena.expect(method.dual());
    }
  }
}
