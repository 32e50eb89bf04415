package org.fenchel.machine.internal;

import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.backend.NormalEquations;

/** Fourier transforms. A real plan's layout is its own, so it is judged by what it convolves. */
public final class FourierScenarios {
  /**
   * Every radix, Bluestein's method on each axis, idle lanes, padding, work for threads, and axes
   * that a GPU takes in one pass and in two.
   */
  private static final int[][] SHAPES = {
    {1},
    {2},
    {3},
    {60},
    {67},
    {1, 128},
    {1001},
    {1031},
    {5 * 67},
    {9, 1},
    {2, 2},
    {16, 33},
    {49, 30},
    {67, 5},
    {6, 71},
    {130, 17},
    {300, 161},
    {128, 64},
    {4096},
    {3, 5670},
    {1024, 9},
    {2, 11 * 48},
    {1, 1, 1},
    {4, 1, 6},
    {5, 6, 7},
    {3, 67, 4},
    {32, 9, 20}
  };

  private FourierScenarios() {}

  public static void complex(Scenarios.Sink sink) {
    for (int[] extents : SHAPES) {
      Shape shape = Shape.of(extents);
      sink.check(
          "complex transform of " + shape,
          16,
          arena -> {
            Fourier plan = Fourier.complex(shape, arena.precision(), arena.workspace());
            Tensor x = arena.blocks(2, extents);
            Tensor y = poisoned(arena, shape);
            plan.forward(x, y);
            arena.expect(y);
            plan.inverse(x, 0.75, y);
            arena.expect(y);
            plan.forward(x, x);
            plan.inverse(x, -2, x);
            arena.expect(x);
          });
    }
  }

  public static void real(Scenarios.Sink sink) {
    for (int[] extents : SHAPES) {
      Shape shape = Shape.of(extents);
      sink.check(
          "real transform of " + shape,
          32,
          arena -> {
            Fourier plan = Fourier.real(shape, arena.precision(), arena.workspace());
            Dense x = arena.array(extents);
            Dense y = arena.array(extents);
            Tensor a = poisoned(arena, plan.spectrumShape());
            Tensor b = poisoned(arena, plan.spectrumShape());
            plan.forward(x, a);
            plan.forward(y, b);
            arena.expect(x);
            Fourier.multiply(a, b, true, b);
            plan.inverse(b, 1.0 / shape.size(), y);
            arena.expect(y);
            plan.inverse(a, 0.5, y);
            arena.expect(y);
          });
    }
  }

  /** The linear step of a deconvolution. The long first axes have spectra in blocks. */
  public static void normalEquations(Scenarios.Sink sink) {
    for (int[] extents : new int[][] {{6, 7}, {130, 64}, {132, 67}, {128, 3, 12}}) {
      sink.check(
          "normal equations on " + Shape.of(extents),
          64,
          arena -> {
            Fourier plan = Fourier.real(Shape.of(extents), arena.precision(), arena.workspace());
            Tensor response = plan.newSpectrum();
            Tensor squares = plan.newSpectrum();
            plan.forward(arena.array(extents), response);
            Fourier.multiply(response, response, true, squares);
            Dense a = arena.array(extents);
            Dense x = arena.array(extents);
            Tensor scratch = poisoned(arena, plan.spectrumShape());
            plan.solveNormal(
                new NormalEquations(
                    response, Dense.blocksOf(squares).get(0), scratch, plan.newSpectrum()),
                a,
                arena.array(extents),
                x);
            arena.expect(x);
            arena.expect(a);
          });
    }
  }

  public static void products(Scenarios.Sink sink) {
    for (int n : new int[] {0, 1, 15, 16, 17, 65, 40_001}) {
      sink.check(
          "complex products of " + n,
          4,
          arena -> {
            Tensor a = arena.blocks(2, n);
            Tensor b = arena.blocks(2, n);
            Tensor out = poisoned(arena, Shape.of(n));
            Fourier.multiply(a, b, false, out);
            arena.expect(out);
            Fourier.multiply(a, b, true, a);
            arena.expect(a);
          });
    }
  }

  private static Tensor poisoned(Arena arena, Shape shape) {
    return Tensor.ofBlocks(
        List.of(
            arena.filled(Double.NaN, shape.size()).reshape(shape),
            arena.filled(Double.NaN, shape.size()).reshape(shape)));
  }
}
