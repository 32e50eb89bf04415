package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelCopyF32.COPY;
import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.simd.internal.loop.Chunks;

/**
 * Complex transforms along the middle axis of an {@code outer × n × inner} array. A task copies a
 * few neighbouring lines into panels, transforms them in cache, and copies them out in order.
 */
final class AxisPassF32 {
  /** What the panels of one task may take of the second-level cache. */
  private static final int GROUP_BYTES = 512 * 1024;

  /** Strided rows are read this many bytes at a time, if they fit, to use whole cache lines. */
  private static final int RUN_BYTES = 256;

  // Main memory rewards longer runs, even if their panels overflow the second-level cache.
  private static final int UNCACHED_GROUP_BYTES = 2048 * 1024;
  private static final int UNCACHED_RUN_BYTES = 512;

  private final Chunks chunks;
  private final PanelScratchF32 scratch;
  private final PanelTransformF32 transform;
  private final int outer;
  private final int n;
  private final int inner;
  private final int[] rows;
  private final int width;

  AxisPassF32(Chunks chunks, PanelScratchF32 scratch, int outer, int n, int inner) {
    this.chunks = chunks;
    this.scratch = scratch;
    this.outer = outer;
    this.n = n;
    this.inner = inner;
    transform = PanelTransformF32.of(n);
    rows = PanelTransformF32.evenRows(n, inner);
    width = groupWidth(n, inner);
  }

  /** Returns how many strided lines of this length a task takes, a multiple of the lanes. */
  static int groupWidth(int n, int stride) {
    boolean uncached = PanelCopyF32.isUncached((long) n * stride);
    int fit = (uncached ? UNCACHED_GROUP_BYTES : GROUP_BYTES) / Float.BYTES / n / ROW;
    int run = (uncached ? UNCACHED_RUN_BYTES : RUN_BYTES) / Float.BYTES / LANES;
    return LANES * Math.max(1, Math.min(fit, run));
  }

  /** Sets {@code out} to the scaled transform of {@code x}, which it may be. */
  void run(PlanesF32 x, float scale, PlanesF32 out) {
    if (inner == 1) {
      alongLines(x, scale, out);
    } else {
      alongColumns(x, scale, out, false);
    }
  }

  /** Writes the transforms as the rows of an {@code outer × inner × n} array apart from x. */
  void runTransposing(PlanesF32 x, PlanesF32 out) {
    alongColumns(x, 1, out, true);
  }

  private void alongColumns(PlanesF32 x, float scale, PlanesF32 out, boolean transposing) {
    int groups = (inner + width - 1) / width;
    int span = transform.span;
    int staging = width / LANES * span;
    float[] z = scratch.reserve(staging + (transposing ? n * ROW : 0), size());
    chunks.forEach(
        outer * groups,
        4L * n * Math.min(width, inner),
        (worker, from, to) -> {
          int base = scratch.start(worker);
          for (int group = from; group < to; group++) {
            int slab = group / groups * n * inner;
            int column = group % groups * width;
            int at = slab + column;
            int lines = Math.min(width, inner - column);
            boolean staged = load(x, at, rows, z, base, lines);
            for (int line = 0; line < lines; line += LANES) {
              int panel = base + line / LANES * span;
              transform.apply(z, panel, staged);
              if (transposing) {
                storeLines(
                    z,
                    panel,
                    base + staging,
                    Math.min(LANES, lines - line),
                    scale,
                    out,
                    slab + (column + line) * n);
              }
            }
            if (!transposing) {
              store(z, base, lines, scale, out, at);
            }
          }
        });
  }

  /** Fills panels from some columns, and returns whether they have been through the first stage. */
  private boolean load(PlanesF32 x, int at, int[] table, float[] z, int start, int lines) {
    if (lines % LANES == 0 && transform.loadStaged(x, at, table, z, start, lines / LANES)) {
      return true;
    }
    COPY.load(x.re, x.reAt + at, table, z, start, transform.span, n, lines);
    COPY.load(x.im, x.imAt + at, table, z, start + LANES, transform.span, n, lines);
    return false;
  }

  private void store(float[] z, int start, int lines, float scale, PlanesF32 out, int at) {
    int[] order = transform.order;
    if (inner == LANES && scale == 1 && PanelRowsF32.STORE.isWide((long) n * ROW)) {
      PanelRowsF32.Store.wide(z, start, order, out.re, out.reAt + at, out.im, out.imAt + at, n);
      return;
    }
    COPY.run(z, start, order, transform.span, out.re, out.reAt + at, inner, LANES, n, lines, scale);
    COPY.run(
        z,
        start + LANES,
        order,
        transform.span,
        out.im,
        out.imAt + at,
        inner,
        LANES,
        n,
        lines,
        scale);
  }

  /**
   * Transforms two spectra, applies {@link SpectralSolveF32}, and transforms them back. The inner
   * axis must be one vector.
   */
  void solve(PlanesF32 response, Dense gains, PlanesF32 a, PlanesF32 b) {
    int span = transform.span;
    float[] z = scratch.reserve(3 * span, size());
    // With their parts exchanged, the forward transform inverts.
    PlanesF32 swapped = new PlanesF32(z, LANES, z, 0);
    chunks.forEach(
        outer,
        16L * n * LANES,
        (worker, from, to) -> {
          int ofA = scratch.start(worker);
          int ofB = ofA + span;
          int back = ofB + span;
          for (int at = from * n * LANES; at < to * n * LANES; at += n * LANES) {
            transform.apply(z, ofA, load(a, at, rows, z, ofA, LANES));
            transform.apply(z, ofB, load(b, at, rows, z, ofB, LANES));
            SpectralSolveF32.wide(
                z, ofA, ofB, transform.order, response, gains.floats(), gains.offset() + at, at, n);
            for (int panel = ofB; panel >= ofA; panel -= span) {
              transform.apply(z, back, load(swapped, panel, transform.order, z, back, LANES));
              store(z, back, LANES, 1, (panel == ofA ? a : b).swapped(), at);
            }
          }
        });
  }

  private long size() {
    return (long) outer * n * inner;
  }

  private void alongLines(PlanesF32 x, float scale, PlanesF32 out) {
    float[] z = scratch.reserve(transform.span + n * ROW, size());
    chunks.forEach(
        (outer + LANES - 1) / LANES,
        4L * n * LANES,
        (worker, from, to) -> {
          int base = scratch.start(worker);
          for (int group = from; group < to; group++) {
            int at = group * LANES * n;
            int lines = Math.min(LANES, outer - group * LANES);
            PanelLinesF32.toLanes(x, at, n, LANES, lines, n, z, base);
            transform.apply(z, base);
            storeLines(z, base, base + transform.span, lines, scale, out, at);
          }
        });
  }

  private void storeLines(
      float[] z, int panel, int staging, int lines, float scale, PlanesF32 out, int at) {
    COPY.run(z, panel, transform.order, LANES, z, staging, ROW, LANES, n, ROW, scale);
    PanelLinesF32.toLines(z, staging, lines, n, out, at, n, LANES);
  }
}
