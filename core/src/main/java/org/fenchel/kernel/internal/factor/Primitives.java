package org.fenchel.kernel.internal.factor;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.Kernels;

/** The inner loops of the factorisations: the back end's where they are long, and else plain. */
final class Primitives {
  /** For shorter runs, the overhead of calling a kernel exceeds the work. */
  private static final int LONG = 96;

  /** The most multiplications in one GEMM, which cannot be interrupted: a fraction of a second. */
  private static final long BLOCK = 1L << 31;

  private final Kernels host;
  private final long block;
  private final Shapes shapes = new Shapes();
  private final double[][] packed = new double[3][0];

  Primitives(Kernels host) {
    this(host, BLOCK);
  }

  /** Takes the most multiplications in one GEMM, which is at least the cube of a leaf. */
  Primitives(Kernels host, long block) {
    this.host = host;
    this.block = block;
  }

  /** Returns {@code Σ x[xi + k]·y[yi + k]} over {@code k < length}. */
  double dot(double[] x, int xi, double[] y, int yi, int length) {
    if (length >= LONG) {
      return host.reductions(Precision.F64).dot(view(x, xi, length, 1), view(y, yi, length, 1));
    }
    return plainDot(x, xi, y, yi, length);
  }

  static double plainDot(double[] x, int xi, double[] y, int yi, int length) {
    // Two sums hide the latency of addition.
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < length; k += 2) {
      even += x[xi + k] * y[yi + k];
      odd += x[xi + k + 1] * y[yi + k + 1];
    }
    return k < length ? even + odd + x[xi + k] * y[yi + k] : even + odd;
  }

  /** {@code y[yi + k] += a·x[xi + k]} for {@code k < length}. */
  void addScaled(double a, double[] x, int xi, double[] y, int yi, int length) {
    if (length >= LONG) {
      Dense target = view(y, yi, length, 1);
      host.vectors(Precision.F64).combine(a, view(x, xi, length, 1), 1, target, target);
      return;
    }
    for (int k = 0; k < length; k++) {
      y[yi + k] += a * x[xi + k];
    }
  }

  /** {@code C −= op(A)·B}. A long product is halved, to poll the deadline between its blocks. */
  void subtractProduct(Window a, boolean transpose, Window b, Window c) {
    int m = c.rows;
    int n = c.columns;
    int depth = b.rows;
    long multiplications = (long) m * n * depth;
    if (multiplications <= block) {
      subtractBlock(a, transpose, b, c);
      Deadline.poll(multiplications);
    } else if (m >= Math.max(n, depth)) {
      int h = TriangularSolve.split(m);
      subtractProduct(part(a, transpose, 0, 0, h, depth), transpose, b, c.part(0, 0, h, n));
      subtractProduct(part(a, transpose, h, 0, m - h, depth), transpose, b, c.part(h, 0, m - h, n));
    } else if (n >= depth) {
      int h = TriangularSolve.split(n);
      subtractProduct(a, transpose, b.part(0, 0, depth, h), c.part(0, 0, m, h));
      subtractProduct(a, transpose, b.part(0, h, depth, n - h), c.part(0, h, m, n - h));
    } else {
      int h = TriangularSolve.split(depth);
      subtractProduct(part(a, transpose, 0, 0, m, h), transpose, b.part(0, 0, h, n), c);
      subtractProduct(
          part(a, transpose, 0, h, m, depth - h), transpose, b.part(h, 0, depth - h, n), c);
    }
  }

  /** Returns the window of {@code A} that holds a rectangle of {@code op(A)}. */
  private static Window part(
      Window a, boolean transpose, int top, int left, int height, int width) {
    return transpose ? a.part(left, top, width, height) : a.part(top, left, height, width);
  }

  /** GEMM takes whole matrices, so windows with gaps are packed. */
  private void subtractBlock(Window a, boolean transpose, Window b, Window c) {
    Window result = pack(c, 2);
    host.matrices(Precision.F64)
        .gemm(-1, view(pack(a, 0)), transpose, view(pack(b, 1)), false, 1, view(result));
    if (!c.isContiguous()) {
      result.copyTo(c);
    }
  }

  private Window pack(Window window, int slot) {
    if (window.isContiguous()) {
      return window;
    }
    packed[slot] = RowArrays.atLeast(packed[slot], window.rows * window.columns);
    Window copy = new Window(packed[slot], 0, window.rows, window.columns, window.columns);
    window.copyTo(copy);
    return copy;
  }

  private Dense view(Window window) {
    return view(window.data, window.at(0, 0), window.rows, window.columns);
  }

  private Dense view(double[] data, int offset, int rows, int columns) {
    return Dense.wrap(data, offset, shapes.of(rows, columns));
  }
}
