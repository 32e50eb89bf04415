package org.fenchel.simd.internal.fourier;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.FourierKernels;
import org.fenchel.kernel.internal.backend.FourierPlan;
import org.fenchel.kernel.internal.fourier.Chirp;
import org.fenchel.kernel.internal.fourier.Roots;
import org.fenchel.simd.internal.loop.Chunks;

/**
 * Builds plans from passes along axes. A single line is folded into a matrix, to fill the lanes.
 */
public final class FourierF32 implements FourierKernels {
  /** A line this short is not worth folding. */
  private static final int SHORT_LINE = 64;

  /** A matrix with fewer rows would leave most lanes idle. */
  private static final int FEWEST_ROWS = 5;

  private final Chunks chunks;
  private final PanelScratchF32 scratch;

  /** Sets {@code out} to the scaled forward transform of {@code x}, which it may be. */
  private interface Transform {
    void run(PlanesF32 x, float scale, PlanesF32 out);
  }

  public FourierF32(Chunks chunks) {
    this.chunks = chunks;
    scratch = new PanelScratchF32(chunks);
  }

  @Override
  public FourierPlan complex(Shape shape, Workspace workspace) {
    return new ComplexPlan(shape, shape.rank() == 1 ? line(shape.size()) : everyAxis(shape));
  }

  @Override
  public FourierPlan real(Shape shape, Workspace workspace) {
    int n = shape.size();
    return shape.rank() == 1
        ? new RealLine(n, line(n), PlanesF32.zeros(n))
        : new RealPlanF32(chunks, scratch, shape);
  }

  @Override
  public void multiply(List<Dense> a, List<Dense> b, boolean conjugateB, List<Dense> out) {
    ComplexProductF32.PRODUCT.run(
        chunks,
        PlanesF32.of(a),
        PlanesF32.of(b),
        conjugateB ? -1 : 1,
        PlanesF32.of(out),
        out.get(0).length());
  }

  private Transform everyAxis(Shape shape) {
    AxisPassF32[] passes = new AxisPassF32[shape.rank()];
    for (int axis = 0, outer = 1; axis < passes.length; outer *= shape.extent(axis++)) {
      passes[axis] =
          new AxisPassF32(chunks, scratch, outer, shape.extent(axis), shape.stride(axis));
    }
    return (x, scale, out) -> {
      passes[0].run(x, scale, out);
      for (int axis = 1; axis < passes.length; axis++) {
        passes[axis].run(out, 1, out);
      }
    };
  }

  private Transform line(int n) {
    if (n <= SHORT_LINE) {
      return everyAxis(Shape.of(n));
    }
    int rows = (int) Math.sqrt(n);
    while (n % rows != 0) {
      rows--;
    }
    return rows < FEWEST_ROWS ? bluestein(n) : folded(rows, n / rows);
  }

  /** Cooley-Tukey: transform the columns, transpose, twiddle, and transform the columns again. */
  private Transform folded(int rows, int columns) {
    int n = rows * columns;
    AxisPassF32 down = new AxisPassF32(chunks, scratch, 1, rows, columns);
    AxisPassF32 across = new AxisPassF32(chunks, scratch, 1, columns, rows);
    PlanesF32 y = PlanesF32.zeros(n);
    PlanesF32 twiddles = PlanesF32.zeros(n);
    for (int i = 0; i < n; i++) {
      int turns = i / rows * (i % rows);
      twiddles.re[i] = (float) Roots.real(turns, n);
      twiddles.im[i] = (float) Roots.imaginary(turns, n);
    }
    return (x, scale, out) -> {
      down.runTransposing(x, y);
      ComplexProductF32.PRODUCT.run(chunks, y, twiddles, 1, y, n);
      across.run(y, scale, out);
    };
  }

  private Transform bluestein(int n) {
    Chirp chirp = Chirp.of(n);
    int m = chirp.filter().length();
    Transform padded = line(m);
    PlanesF32 factors = PlanesF32.of(chirp.factors());
    PlanesF32 filter = PlanesF32.of(chirp.filter());
    PlanesF32 y = PlanesF32.zeros(m);
    return (x, scale, out) -> {
      ComplexProductF32.PRODUCT.run(chunks, x, factors, 1, y, n);
      Arrays.fill(y.re, n, m, 0);
      Arrays.fill(y.im, n, m, 0);
      padded.run(y, 1, y);
      ComplexProductF32.PRODUCT.run(chunks, y, filter, 1, y, m);
      padded.run(y.swapped(), scale, y.swapped());
      ComplexProductF32.PRODUCT.run(chunks, y, factors, 1, out, n);
    };
  }

  private record ComplexPlan(Shape spectrumShape, Transform transform) implements FourierPlan {
    @Override
    public void forward(List<Dense> x, List<Dense> spectrum) {
      transform.run(PlanesF32.of(x), 1, PlanesF32.of(spectrum));
    }

    @Override
    public void inverse(List<Dense> spectrum, double scale, List<Dense> x) {
      transform.run(PlanesF32.of(spectrum).swapped(), (float) scale, PlanesF32.of(x).swapped());
    }
  }

  /** One real line has no partner to share a transform with, so it is made complex in y. */
  private record RealLine(int n, Transform transform, PlanesF32 y) implements FourierPlan {
    @Override
    public Shape spectrumShape() {
      return Shape.of(n / 2 + 1);
    }

    @Override
    public void forward(List<Dense> x, List<Dense> spectrum) {
      PlanesF32 out = PlanesF32.of(spectrum);
      Arrays.fill(y.im, 0);
      transform.run(new PlanesF32(x.get(0).floats(), x.get(0).offset(), y.im, 0), 1, y);
      System.arraycopy(y.re, 0, out.re, out.reAt, n / 2 + 1);
      System.arraycopy(y.im, 0, out.im, out.imAt, n / 2 + 1);
    }

    @Override
    public void inverse(List<Dense> spectrum, double scale, List<Dense> x) {
      PlanesF32 in = PlanesF32.of(spectrum);
      System.arraycopy(in.re, in.reAt, y.re, 0, n / 2 + 1);
      System.arraycopy(in.im, in.imAt, y.im, 0, n / 2 + 1);
      for (int k = n / 2 + 1; k < n; k++) {
        y.re[k] = y.re[n - k];
        y.im[k] = -y.im[n - k];
      }
      transform.run(
          y.swapped(), (float) scale, new PlanesF32(y.im, 0, x.get(0).floats(), x.get(0).offset()));
    }
  }
}
