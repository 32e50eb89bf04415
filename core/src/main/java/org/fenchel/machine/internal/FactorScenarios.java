package org.fenchel.machine.internal;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;

/**
 * Factorisations. Signs, and bases of repeated values, are each back end's own choice, so what is
 * recorded does not depend on them. The reference shares its algorithms with most back ends, so
 * each case also checks the defining equations itself, in plain loops.
 */
public final class FactorScenarios {
  private static final double ULPS = 256;

  /** Rows and columns: empty, thin, on both sides of the ratio for QR first, and with long rows. */
  private static final int[][] SIZES = {
    {0, 3}, {3, 0}, {1, 1}, {1, 5}, {5, 1}, {2, 2}, {7, 5}, {5, 7}, {33, 33}, {131, 17}, {17, 131},
    {101, 67}
  };

  private enum Kind {
    RANDOM,
    /** Three distinct rows and columns, repeated. */
    LOW_RANK,
    /** The identity less a constant, which has one value many times over. */
    REPEATED,
    ZERO
  }

  private FactorScenarios() {}

  public static void cholesky(Scenarios.Sink sink) {
    for (int n : new int[] {0, 1, 2, 17, 48, 49, 131, 293}) {
      sink.check(
          "cholesky " + n,
          ULPS,
          arena -> {
            double[] entries = dominant(arena, n);
            Dense l = arena.of(entries, arena.precision(), n, n);
            require(Factorisations.cholesky(l), "a positive definite matrix was refused");
            PlainMatrix factor = PlainMatrix.of(l);
            PlainMatrix a = new PlainMatrix(n, n, entries);
            requireClose(arena, factor, factor.triangle(true), "L is lower triangular");
            requireClose(arena, factor.times(factor.transposed()), a, "A = LL'");
            arena.expect(l);
            for (Dense b : List.of(arena.array(n), arena.array(n, 5))) {
              PlainMatrix given = PlainMatrix.of(b);
              Factorisations.solveCholesky(l, b);
              requireClose(arena, a.times(PlainMatrix.of(b)), given, "AX = B");
              arena.expect(b);
            }
            if (n > 0) {
              entries[n * n - 1] = -1;
              Dense indefinite = arena.of(entries, arena.precision(), n, n);
              require(!Factorisations.cholesky(indefinite), "an indefinite matrix was accepted");
            }
          });
    }
  }

  public static void triangular(Scenarios.Sink sink) {
    for (int[] size : new int[][] {{0, 2}, {3, 0}, {1, 1}, {16, 3}, {17, 2}, {131, 1}, {67, 101}}) {
      int n = size[0];
      for (int mode = 0; mode < 4; mode++) {
        boolean lower = mode % 2 == 1;
        boolean transpose = mode >= 2;
        sink.check(
            "triangular solve " + Arrays.toString(size) + " in mode " + mode,
            ULPS,
            arena -> {
              PlainMatrix t = new PlainMatrix(n, n, dominant(arena, n)).triangle(lower);
              PlainMatrix poisoned =
                  PlainMatrix.of(
                      n, n, (i, j) -> (lower ? j > i : j < i) ? Double.NaN : t.get(i, j));
              Dense b = arena.array(size);
              PlainMatrix given = PlainMatrix.of(b);
              Factorisations.solveTriangular(poisoned.in(arena), lower, transpose, b);
              requireClose(
                  arena,
                  (transpose ? t.transposed() : t).times(PlainMatrix.of(b)),
                  given,
                  "op(T)X = B");
              arena.expect(b);
            });
      }
    }
  }

  public static void qr(Scenarios.Sink sink) {
    for (int[] size : SIZES) {
      for (Kind kind : Kind.values()) {
        sink.check(
            "qr " + Arrays.toString(size) + " " + kind,
            ULPS,
            arena -> {
              PlainMatrix a = matrix(arena, kind, size[0], size[1]);
              qr(arena, a, Math.min(size[0], size[1]));
              if (size[0] > size[1]) {
                qr(arena, a, size[0]);
              }
            });
      }
    }
  }

  private static void qr(Arena arena, PlainMatrix a, int columns) {
    int k = Math.min(a.rows, a.columns);
    Dense input = a.in(arena);
    Dense q = arena.filled(Double.NaN, a.rows, columns);
    Dense r = arena.filled(Double.NaN, k, a.columns);
    int[] pivots = new int[a.columns];
    Factorisations.qr(input, q, r, pivots);
    requireUnchanged(input, a);
    require(Arrays.stream(pivots).distinct().count() == a.columns, "a pivot is repeated");
    PlainMatrix basis = PlainMatrix.of(q);
    PlainMatrix upper = PlainMatrix.of(r);
    requireOrthonormalRows(arena, basis.transposed());
    requireClose(arena, upper, upper.triangle(false), "R is upper triangular");
    requireClose(
        arena,
        PlainMatrix.of(a.rows, k, basis::get).times(upper),
        PlainMatrix.of(a.rows, a.columns, (i, j) -> a.get(i, pivots[j])),
        "AP = QR");
    double[] diagonal = PlainMatrix.of(k, 1, (i, j) -> Math.abs(upper.get(i, i))).entries;
    requireDescending(diagonal, ULPS * arena.precision().epsilon());
    arena.expect(diagonal);
  }

  public static void eigen(Scenarios.Sink sink) {
    for (int n : new int[] {0, 1, 2, 3, 17, 50, 101}) {
      for (Kind kind : Kind.values()) {
        sink.check(
            "eigen " + n + " " + kind,
            ULPS,
            arena -> {
              PlainMatrix a = matrix(arena, kind, n, n).mirrored();
              Dense input = a.in(arena);
              Dense values = arena.filled(Double.NaN, n);
              Dense vectors = arena.filled(Double.NaN, n, n);
              Factorisations.eigen(input, values, vectors);
              requireUnchanged(input, a);
              PlainMatrix v = PlainMatrix.of(vectors);
              requireSpectrum(arena, a, v.transposed(), values, v);
              Dense alone = arena.filled(Double.NaN, n);
              Factorisations.eigen(input, alone, null);
              requireClose(
                  arena, PlainMatrix.of(alone), PlainMatrix.of(values), "values need no vectors");
            });
      }
    }
  }

  public static void svd(Scenarios.Sink sink) {
    for (int[] size : SIZES) {
      int k = Math.min(size[0], size[1]);
      for (Kind kind : Kind.values()) {
        sink.check(
            "svd " + Arrays.toString(size) + " " + kind,
            ULPS,
            arena -> {
              PlainMatrix a = matrix(arena, kind, size[0], size[1]);
              Dense input = a.in(arena);
              Dense u = arena.filled(Double.NaN, size[0], k);
              Dense values = arena.filled(Double.NaN, k);
              Dense vt = arena.filled(Double.NaN, k, size[1]);
              Factorisations.svd(input, u, values, vt);
              requireUnchanged(input, a);
              requireSpectrum(arena, a, PlainMatrix.of(u), values, PlainMatrix.of(vt));
              require(k == 0 || values.toDoubleArray()[k - 1] >= 0, "a singular value is negative");
              Dense alone = arena.filled(Double.NaN, k);
              Factorisations.svd(input, null, alone, null);
              requireClose(
                  arena, PlainMatrix.of(alone), PlainMatrix.of(values), "values need no vectors");
            });
      }
    }
  }

  private static PlainMatrix matrix(Arena arena, Kind kind, int rows, int columns) {
    double[] random = arena.values(Math.max(9, rows * columns));
    return PlainMatrix.of(
        rows,
        columns,
        (i, j) ->
            switch (kind) {
              case RANDOM -> random[i * columns + j];
              case LOW_RANK -> random[3 * Math.max(i % 3, j % 3) + Math.min(i % 3, j % 3)];
              case REPEATED -> (i == j ? 1 : 0) - 1.0 / 256;
              case ZERO -> 0;
            });
  }

  /** Returns a symmetric matrix whose diagonal is twice the rest of its row, or more. */
  private static double[] dominant(Arena arena, int n) {
    double[] random = arena.values(n * n);
    double scale = 1.0 / Integer.highestOneBit(2 * n + 1);
    return PlainMatrix.of(n, n, (i, j) -> i == j ? 2 + i % 3 : scale * random[i * n + j])
        .mirrored()
        .entries;
  }

  private static void requireSpectrum(
      Arena arena, PlainMatrix a, PlainMatrix u, Dense values, PlainMatrix vt) {
    double[] sigma = values.toDoubleArray();
    requireDescending(sigma, 0);
    requireOrthonormalRows(arena, u.transposed());
    requireOrthonormalRows(arena, vt);
    PlainMatrix scaled = PlainMatrix.of(u.rows, u.columns, (i, j) -> u.get(i, j) * sigma[j]);
    requireClose(arena, scaled.times(vt), a, "the factors multiply to A");
    arena.expect(sigma);
  }

  private static void requireOrthonormalRows(Arena arena, PlainMatrix q) {
    PlainMatrix identity = PlainMatrix.of(q.rows, q.rows, (i, j) -> i == j ? 1 : 0);
    requireClose(arena, q.times(q.transposed()), identity, "the vectors are orthonormal");
  }

  private static void requireDescending(double[] values, double slack) {
    for (int i = 1; i < values.length; i++) {
      require(values[i] <= values[i - 1] + slack * values[0], "the values do not descend");
    }
  }

  private static void requireUnchanged(Dense input, PlainMatrix a) {
    require(Arrays.equals(input.toDoubleArray(), a.entries), "the input was changed");
  }

  private static void requireClose(
      Arena arena, PlainMatrix actual, PlainMatrix expected, String claim) {
    double size = Math.sqrt(Arrays.stream(expected.entries).map(x -> x * x).sum());
    double error = 0;
    for (int i = 0; i < expected.entries.length; i++) {
      error = Math.max(error, Math.abs(actual.entries[i] - expected.entries[i]));
    }
    require(
        error <= 32 * arena.precision().epsilon() * size, "\"" + claim + "\" is off by " + error);
  }

  private static void require(boolean condition, String complaint) {
    if (!condition) {
      throw new Trial.Failure(complaint);
    }
  }
}
