package org.fenchel.bench.jmh;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Differences;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Filters;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.kernel.internal.backend.SmoKernels;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;

/** Makes the seeded operands of a {@link KernelCase} on a back end's device. */
final class KernelOperands {
  private final Workspace workspace;
  private final Precision precision;
  private final int n;
  private final SplittableRandom random = new SplittableRandom(1);

  KernelOperands(Workspace workspace, Precision precision, int n) {
    this.workspace = workspace;
    this.precision = precision;
    this.n = n;
  }

  /** Returns one call of the kernel. */
  Runnable call(KernelCase kernel) {
    Dense x = random(n, n);
    return switch (kernel) {
      case COMBINE -> binary((y, out) -> out.combine(0.5, x, 0.25, y));
      case EXP -> unary(out -> out.exp(x));
      case DOT -> unary(x::dot);
      case LOG -> unary(out -> Elementwise.log(x, out));
      case PROJECT -> project(Tensor.ofBlocks(List.of(x, random(n, n))));
      case DIFFERENCE -> unary(out -> Differences.forward(x, 1, out));
      case GEMV, GEMV_TRANSPOSED -> gemv(x, kernel == KernelCase.GEMV_TRANSPOSED);
      case SPARSE -> sparse(x, n);
      case SPARSE_SQUARE -> sparse(x, n * n / KernelCase.SPARSE_ROW);
      case ROWS -> rows(x);
      case GEMM -> binary((y, out) -> Products.gemm(1, x, false, y, false, 0, out));
      case GRAM -> gram(x);
      case CONVOLVE -> convolve(x);
      case FOURIER -> fourier(x);
      case CHOLESKY -> cholesky(x);
      case SMO -> smo(x.toHost());
    };
  }

  private Dense random(int... extents) {
    Shape shape = Shape.of(extents);
    return workspace.place(
        Dense.wrap(random.doubles(shape.size(), 0.01, 1).toArray(), shape), precision);
  }

  private Runnable unary(Consumer<Dense> kernel) {
    Dense out = random(n, n);
    return () -> kernel.accept(out);
  }

  private Runnable binary(BiConsumer<Dense, Dense> kernel) {
    Dense y = random(n, n);
    return unary(out -> kernel.accept(y, out));
  }

  private Runnable project(Tensor field) {
    Tensor out = workspace.zerosLike(field, precision);
    return () -> ProximalMaps.projectGroups(field, 2, 0.5, out);
  }

  private Runnable gemv(Dense a, boolean transpose) {
    workspace.hold(a);
    Dense x = random(n);
    Dense y = random(n);
    return () -> Products.gemv(1, a, transpose, x, 0, y);
  }

  /** Each row has an entry somewhere in each sixteenth of the columns. */
  private Runnable sparse(Dense values, int width) {
    int each = KernelCase.SPARSE_ROW;
    int rows = n * n / each;
    int band = width / each;
    int[] starts = IntStream.rangeClosed(0, rows).map(row -> row * each).toArray();
    int[] columns =
        IntStream.range(0, n * n)
            .map(entry -> entry % each * band + random.nextInt(band))
            .toArray();
    Csr a =
        workspace.place(
            SparseMatrix.wrap(width, starts, columns, values.toDoubleArray()), precision);
    workspace.hold(a);
    Dense x = random(width);
    Dense y = random(rows);
    return () -> Products.sparse(1, a, x, 0, y);
  }

  private Runnable rows(Dense a) {
    Indices batch = workspace.place(new Random(1).ints(0, n).distinct().limit(n).toArray());
    Dense x = random(n);
    Dense y = random(n);
    return () -> RowProducts.times(a, batch, x, y);
  }

  private Runnable gram(Dense out) {
    Dense norms = workspace.zeros(Shape.of(n), precision);
    norms.fill(KernelCase.FEATURES / 3.0);
    Points points = new Points(random(n, KernelCase.FEATURES), norms);
    KernelFormula rbf = new KernelFormula(KernelFormula.Kind.RBF, 1.0 / KernelCase.FEATURES, 0, 0);
    Gram gram = workspace.kernels().gram(rbf, points, points, workspace);
    Indices all = workspace.place(IntStream.range(0, n).toArray());
    gram.selectColumns(all);
    return () -> gram.compute(all, out);
  }

  private Runnable convolve(Dense x) {
    Dense taps = random(KernelCase.TAPS, KernelCase.TAPS);
    int[] origin = {KernelCase.TAPS / 2, KernelCase.TAPS / 2};
    return unary(out -> Filters.convolve(x, taps, origin, true, out));
  }

  private Runnable fourier(Dense x) {
    Fourier plan = Fourier.real(x.shape(), precision, workspace);
    Tensor spectrum = FourierBenchmark.spectrum(plan, precision, workspace);
    return () -> plan.forward(x, spectrum);
  }

  /** The factor replaces the matrix, so each call starts with a copy. */
  private Runnable cholesky(Dense x) {
    Dense definite = workspace.zeros(x.shape(), precision);
    Products.gemm(1, x, true, x, false, 0, definite);
    for (int i = 0; i < n; i++) {
      definite.view(i * n + i, Shape.of(1)).fill((double) n * n);
    }
    return () -> {
      x.assign(definite);
      if (!Factorisations.cholesky(x)) {
        throw new IllegalStateException("The matrix was found not to be positive definite.");
      }
    };
  }

  private Runnable smo(Dense kernel) {
    SmoBlock block = new SmoBlock(n);
    block.setKernel(kernel);
    Arrays.setAll(block.gradient, i -> random.nextDouble());
    SmoKernels scans = workspace.kernels().smo(precision);
    return () -> {
      for (int i = 0; i < n; i++) {
        scans.selectPartner(block, scans.updateAndSelect(block, i, n - 1 - i, 1e-3), 0);
      }
    };
  }
}
