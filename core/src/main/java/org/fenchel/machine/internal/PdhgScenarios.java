package org.fenchel.machine.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.saddle.PdhgArrays;
import org.fenchel.kernel.internal.saddle.PdhgStep;
import org.fenchel.kernel.internal.saddle.PrimalDualPoint;

/** The step of PDHG. */
public final class PdhgScenarios {
  private PdhgScenarios() {}

  public static void steps(Scenarios.Sink sink) {
    // Rows and columns. The last has rows that a GPU takes in pieces.
    for (int[] size : new int[][] {{0, 3}, {1, 1}, {307, 131}, {131, 307}, {7, 9001}}) {
      for (boolean quadratic : new boolean[] {false, true}) {
        sink.check(
            "PDHG on " + Arrays.toString(size) + (quadratic ? " with Q" : ""),
            64,
            arena -> steps(arena, size[0], size[1], quadratic));
      }
    }
  }

  private static void steps(Arena arena, int rows, int columns, boolean quadratic) {
    Workspace workspace = arena.workspace();
    SparseMatrix a = arena.sparse(rows, columns, 0.5);
    SparseMatrix q =
        SparseMatrix.wrap(
            columns,
            IntStream.rangeClosed(0, columns).toArray(),
            IntStream.range(0, columns).map(j -> columns - 1 - j).toArray(),
            arena.values(columns));
    Supplier<PrimalDualPoint> point =
        () ->
            new PrimalDualPoint(
                arena.array(columns), arena.array(rows), arena.array(quadratic ? columns : 0));
    PdhgArrays arrays =
        new PdhgArrays(
            workspace.place(a, arena.precision()),
            workspace.place(a.transpose(), arena.precision()),
            workspace.place(q, arena.precision()),
            arena.array(columns),
            box(arena, columns),
            box(arena, rows),
            point.get(),
            point.get(),
            point.get(),
            arena.filled(Double.NaN, columns),
            arena.filled(Double.NaN, rows));
    PdhgStep step = workspace.kernels().pdhgStep(arrays);
    for (int k = 1; k <= 3; k++) {
      step.map(0.03125, 0.015625, 0.5);
      step.pull(k / (k + 1.0));
    }
    for (PrimalDualPoint result : List.of(arrays.point(), arrays.image())) {
      Stream.of(result.x(), result.y(), result.w()).forEach(arena::expect);
    }
    arena.expect(arrays.reflected());
    arena.expect(arrays.slack());
  }

  private static PdhgArrays.Box box(Arena arena, int size) {
    double[] lower =
        IntStream.range(0, size)
            .mapToDouble(i -> i % 3 == 0 ? Double.NEGATIVE_INFINITY : -0.25)
            .toArray();
    double[] upper =
        IntStream.range(0, size)
            .mapToDouble(i -> i % 5 == 1 ? Double.POSITIVE_INFINITY : 0.5)
            .toArray();
    return new PdhgArrays.Box(
        arena.of(lower, arena.precision(), size), arena.of(upper, arena.precision(), size));
  }
}
