package org.fenchel.machine.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.kernel.internal.image.PixelTerms;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;
import org.fenchel.kernel.internal.image.TvSplitting;

/** The kernels of image problems, but for the sweep. */
public final class ImageScenarios {
  /** Every loss, with and without bounds and holes. */
  static final List<PixelFit> FITS =
      List.of(
          PixelFit.PLAIN.between(-0.25, 0.5),
          PixelFit.PLAIN.times(1.5).withHoles().between(-1, 1),
          PixelFit.of(PixelLoss.ABSOLUTE).times(0.5),
          PixelFit.of(PixelLoss.ABSOLUTE).withHoles().between(-0.75, 1),
          PixelFit.of(PixelLoss.POISSON).times(0.75).withHoles().between(0.0625, 1),
          PixelFit.of(PixelLoss.EXACT).withHoles().between(-1, 1));

  private ImageScenarios() {}

  /** Returns data that suits a fit. Counts are not negative, and some are 0. */
  static Tensor data(Arena arena, PixelFit fit, int channels, int[] shape) {
    List<Dense> planes = new ArrayList<>();
    for (int channel = 0; channel < channels; channel++) {
      double[] values = arena.values(Shape.of(shape).size());
      for (int i = 0; i < values.length; i++) {
        values[i] = fit.loss() == PixelLoss.POISSON ? Math.max(0, values[i]) : values[i];
        values[i] = fit.hasHoles() && i % 7 % 3 == 1 ? Double.NaN : values[i];
      }
      planes.add(arena.of(values, arena.precision(), shape));
    }
    return Tensor.ofBlocks(planes);
  }

  public static void dataTerms(Scenarios.Sink sink) {
    List<PixelFit> fits = new ArrayList<>(FITS);
    fits.add(PixelFit.of(PixelLoss.NONE).between(-0.5, 0.25));
    for (PixelFit fit : fits) {
      for (int n : new int[] {1, 37, 2100}) {
        sink.check(fit + " of " + n + " pixels", 64, arena -> dataTerm(arena, fit, n));
      }
    }
    sink.check("a data term on several threads", 64, arena -> dataTerm(arena, FITS.get(1), 70_001));
  }

  private static void dataTerm(Arena arena, PixelFit fit, int n) {
    Tensor data = data(arena, fit, 1, new int[] {n});
    Dense x = arena.array(n);
    Dense out = arena.array(n);
    for (double step : new double[] {0, 0.375}) {
      PixelTerms.prox(fit, step, data, x, out);
      arena.expect(out);
    }
    arena.expect(PixelTerms.value(fit, data, x));
    arena.expect(PixelTerms.conjugate(fit, data, -0.375, x));
    Dense state = arena.array(n);
    for (Reflection pass : passes()) {
      PixelTerms.reflect(pass, fit, data, x, state, pass.adds() ? out : x);
      arena.expect(Tensor.ofBlocks(List.of(x, state, out)));
    }
  }

  private static List<Reflection> passes() {
    return List.of(
        new Reflection(1.75, 0.5, true, 0.75, false),
        new Reflection(1.5, 2, false, 0.5, true),
        new Reflection(1, 1, true, 0.25, true),
        new Reflection(-0.5, 1, false, 1, false));
  }

  /** ADMM's pass over the total variation. The last two grids have several bands. */
  public static void splittings(Scenarios.Sink sink) {
    int[][][] gridsAndScenes = {
      {{1, 1}, {1, 1}},
      {{5, 18}, {5, 18}},
      {{9, 37}, {7, 20}},
      {{1, 3, 4}, {1, 3, 4}},
      {{4, 5, 19}, {3, 4, 18}},
      {{35, 4100}, {34, 4090}},
      {{2, 19, 2050}, {2, 17, 2050}}
    };
    for (int[][] shapes : gridsAndScenes) {
      Shape grid = Shape.of(shapes[0]);
      int rank = grid.rank();
      int[][] forms = {{1, rank}, {2, 1}, {2, 2 * rank}, {2, rank}};
      for (int[] form : Arrays.copyOf(forms, grid.size() > 1000 ? 1 : forms.length)) {
        PeriodicTv term = new PeriodicTv(grid, Shape.of(shapes[1]), form[1], 0.75, 0.5);
        sink.check(
            term + " of " + form[0] + " channels",
            64,
            arena -> split(arena, term, form[0], shapes[0]));
      }
    }
  }

  private static void split(Arena arena, PeriodicTv term, int channels, int[] shape) {
    Tensor x = arena.blocks(channels, shape);
    Tensor state = arena.blocks(channels * shape.length, shape);
    Tensor out = arena.blocks(channels, shape);
    TvSplitting splitting = PixelTerms.kernels(x).splitting(term, channels);
    arena.expect(splitting.variation(Dense.blocksOf(x)));
    for (Reflection pass : passes()) {
      splitting.reflect(pass, Dense.blocksOf(x), Dense.blocksOf(state), Dense.blocksOf(out));
      arena.expect(out);
    }
    arena.expect(state);
  }

  /** The sums of a gap over a piece of a larger image, whose field is nowhere zero by rule. */
  public static void margins(Scenarios.Sink sink) {
    for (PixelFit fit : List.of(PixelFit.PLAIN, FITS.get(2), FITS.get(5))) {
      sink.check(
          "a strip with " + fit,
          64,
          arena -> piece(arena, fit, new int[] {21, 19}, new TvMeter.Margins(0, 0, 1, 1)));
      for (int first = 0; first <= 1; first++) {
        TvMeter.Margins margins = new TvMeter.Margins(first, 1, 1 - first, 1);
        sink.check(
            "a brick with " + fit + " and " + margins,
            64,
            arena -> piece(arena, fit, new int[] {5, 9, 19}, margins));
      }
    }
  }

  private static void piece(Arena arena, PixelFit fit, int[] shape, TvMeter.Margins margins) {
    int rank = shape.length;
    List<Dense> data = Dense.blocksOf(data(arena, fit, 2, shape));
    Tensor image = arena.blocks(2, shape);
    List<Dense> field = Dense.blocksOf(arena.blocks(2 * rank, shape));
    for (int channel = 1; channel <= 2; channel++) {
      // Rows are whole, so that part of the field is zero at their ends.
      field
          .get(channel * rank - 1)
          .editOnHost(
              across -> {
                for (int end = shape[rank - 1]; end <= across.length(); end += shape[rank - 1]) {
                  across.set(end - 1, 0);
                }
              });
    }
    TvArrays arrays =
        new TvArrays(
            fit, data, data, Dense.blocksOf(image), field, 2 * rank, 1, rank == 3 ? 0.5 : 1);
    PixelFit bounding = fit.strongConvexity() > 0 ? fit : fit.between(-1, 1);
    TvMeter.Sums sums = PixelTerms.kernels(image).meter(arrays, margins).sums(bounding, 0.75);
    arena.expect(sums.fit(), sums.variation(), sums.dual());
    arena.expect(sums.largestNorm(), sums.largest(), sums.largestMagnitude());
  }
}
