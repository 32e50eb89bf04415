package org.fenchel.machine.internal;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.kernel.internal.backend.SmoKernels;
import org.fenchel.kernel.internal.gram.ComposedGram;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.KernelFormula.Kind;
import org.fenchel.kernel.internal.gram.Points;

/** Kernel matrices, and the scans of SMO. */
public final class GramScenarios {
  private static final List<KernelFormula> FORMULAS =
      List.of(
          new KernelFormula(Kind.LINEAR, 0, 0, 0),
          new KernelFormula(Kind.POLYNOMIAL, 0.125, 0.5, 5),
          new KernelFormula(Kind.POLYNOMIAL, 0.125, 0.5, 0),
          new KernelFormula(Kind.RBF, 0.0625, 0, 0),
          new KernelFormula(Kind.SIGMOID, 0.25, -0.5, 0));

  private GramScenarios() {}

  public static void kernelRows(Scenarios.Sink sink) {
    for (KernelFormula formula : FORMULAS) {
      // Rows, columns and features.
      int[] large = formula.kind() == Kind.RBF ? new int[] {197, 597, 13} : new int[] {9, 131, 13};
      for (int[] size : new int[][] {{0, 5, 3}, {1, 1, 1}, {5, 3, 0}, {6, 65, 43}, large}) {
        for (int form = 0; form < 4; form++) {
          boolean sparse = form % 2 == 1;
          boolean composed = form >= 2;
          sink.check(
              formula
                  + Arrays.toString(size)
                  + (sparse ? " sparse" : " dense")
                  + (composed ? " from primitives" : ""),
              64,
              arena -> gram(arena, formula, size, sparse, composed));
        }
      }
    }
  }

  /** A working set's block, whose rows are its columns. */
  public static void squareBlocks(Scenarios.Sink sink) {
    for (int size : new int[] {1, 64, 139}) {
      sink.check(
          "a square block of " + size,
          64,
          arena -> {
            Points points = points(arena, 150, 203, false);
            Gram gram =
                arena
                    .workspace()
                    .kernels()
                    .gram(
                        new KernelFormula(Kind.RBF, 0.0078125, 0, 0),
                        points,
                        points,
                        arena.workspace());
            Indices chosen = arena.indices(size, 150);
            Dense block = arena.filled(Double.NaN, size, size);
            gram.selectColumns(chosen);
            gram.compute(chosen, block);
            arena.expect(block);
          });
    }
  }

  /** Products with a leading square block, as a certificate takes them, on full and thin rows. */
  public static void symmetricProducts(Scenarios.Sink sink) {
    // Rows, columns and features.
    for (int[] size :
        new int[][] {{0, 3, 5}, {1, 1, 5}, {7, 131, 43}, {139, 139, 43}, {403, 431, 9}}) {
      for (double filled : new double[] {1, 0.1}) {
        sink.check(
            "a symmetric product " + Arrays.toString(size) + " filled to " + filled,
            64,
            arena -> symmetricProduct(arena, size, filled));
      }
    }
  }

  private static void symmetricProduct(Arena arena, int[] size, double filled) {
    Points points = points(arena, 150, size[2], filled, false);
    KernelFormula rbf = new KernelFormula(Kind.RBF, 0.0625, 0, 0);
    Gram gram = arena.workspace().kernels().gram(rbf, points, points, arena.workspace());
    Indices chosen = arena.indices(size[1], 150);
    Dense sums = arena.of(arena.values(size[1]), Precision.F64, 1, size[1]);
    gram.selectColumns(chosen);
    gram.multiplySymmetric(chosen.slice(0, size[0]), arena.values(size[0]), sums);
    arena.expect(sums);
  }

  private static void gram(
      Arena arena, KernelFormula formula, int[] size, boolean sparse, boolean composed) {
    Workspace workspace = arena.workspace();
    Points left = points(arena, 31, size[2], sparse);
    Points right = points(arena, 57, size[2], sparse);
    Gram gram =
        composed
            ? new ComposedGram(formula, left, right, workspace)
            : workspace.kernels().gram(formula, left, right, workspace);
    // A selection must leave no trace in the next.
    gram.selectColumns(arena.indices(70, 57));
    gram.selectColumns(arena.indices(size[1], 57));
    Indices rows = arena.indices(size[0], 31);
    Dense values = arena.filled(Double.NaN, size[0], size[1]);
    gram.compute(rows, values);
    arena.expect(values);
    Dense sums = arena.of(arena.values(2 * size[1]), Precision.F64, 2, size[1]);
    gram.multiply(rows, arena.values(2 * size[0]), sums);
    arena.expect(sums);
  }

  public static Points points(Arena arena, int count, int features, boolean sparse) {
    return points(arena, count, features, sparse ? 0.3 : 1, sparse);
  }

  /** Returns points of which about so large a share of the features is not zero. */
  public static Points points(Arena arena, int count, int features, double filled, boolean sparse) {
    SparseMatrix matrix = arena.sparse(count, features, filled);
    double[] dense = new double[count * features];
    double[] norms = new double[count];
    for (int row = 0; row < count; row++) {
      for (int entry = matrix.rowStarts()[row]; entry < matrix.rowStarts()[row + 1]; entry++) {
        dense[row * features + matrix.columnIndices()[entry]] = matrix.values()[entry];
        norms[row] += matrix.values()[entry] * matrix.values()[entry];
      }
    }
    return new Points(
        sparse
            ? arena.workspace().place(matrix, arena.precision())
            : arena.of(dense, arena.precision(), count, features),
        arena.of(norms, arena.precision(), count));
  }

  public static void smoScans(Scenarios.Sink sink) {
    for (int size : new int[] {1, 2, 7, 8, 9, 16, 33, 131}) {
      for (boolean ties : new boolean[] {false, true}) {
        sink.check(
            "SMO on " + size + (ties ? " with ties" : ""), 4, arena -> scans(arena, size, ties));
      }
    }
  }

  private static void scans(Arena arena, int size, boolean ties) {
    SmoBlock block = new SmoBlock(size + 5);
    block.setKernel((ties ? arena.filled(1, size, size) : arena.array(size, size)).toHost());
    for (int k = 0; k < size; k++) {
      block.gradient[k] = ties ? arena.random().nextInt(2) : arena.values(1)[0];
      block.riseBarrier[k] = arena.random().nextInt(3) == 0 ? Double.NEGATIVE_INFINITY : 0;
      block.fallBarrier[k] = arena.random().nextInt(3) == 0 ? Double.POSITIVE_INFINITY : 0;
    }
    SmoKernels kernels = arena.workspace().kernels().smo(arena.precision());
    for (int round = 0; round < 6; round++) {
      int i = kernels.updateAndSelect(block, round % size, (3 * round + 1) % size, 0.25);
      arena.expect(
          i,
          kernels.selectPartner(block, Math.max(i, 0), 1e-3),
          kernels.selectPartner(block, Math.max(i, 0), 100));
      arena.expect(block.gradient.clone());
    }
  }

  /** Aligned points, and enough of them for a GPU's large tiles. */
  public static void wideMatrices(Scenarios.Sink sink) {
    sink.check(
        "a wide kernel matrix",
        256,
        arena -> {
          Workspace workspace = arena.workspace();
          Points plain = points(arena, 150, 12, false);
          Points points = new Points(arena.aligned((Dense) plain.matrix()), plain.squaredNorms());
          Gram gram =
              workspace
                  .kernels()
                  .gram(new KernelFormula(Kind.RBF, 0.0625, 0, 0), points, points, workspace);
          Indices rows = arena.indices(131, 150);
          int width = 24_581;
          gram.selectColumns(arena.indices(width, 150));
          Dense values = workspace.zeros(Shape.of(rows.length(), width), arena.precision());
          Dense sums = arena.of(new double[2 * width], Precision.F64, 2, width);
          Dense projected = arena.array(width);
          gram.compute(rows, values);
          gram.multiply(rows, arena.values(2 * rows.length()), sums);
          Products.gemv(1, values, true, arena.array(rows.length()), 0, projected);
          arena.expect(projected);
          arena.expect(sums);
        });
  }
}
