package org.fenchel.simd.internal.fourier;

import static org.fenchel.simd.internal.fourier.PanelCopyF32.COPY;
import static org.fenchel.simd.internal.fourier.PanelTransformF32.ROW;
import static org.fenchel.simd.internal.loop.LanesF32.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.FourierPlan;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.loop.WorkerArraysF32;

/**
 * The real transform of two or three axes. Along the first axis, a column from each half of the
 * array makes one complex line, and the frequencies 0 to n/2 of each are stored as a row. That is
 * the only transposition: the halved axis stays last, so the other axes are transformed as columns.
 */
final class RealPlanF32 implements FourierPlan {
  private final Chunks chunks;
  private final WorkerArraysF32 scratch;
  private final PanelTransformF32 transform;
  private final List<AxisPassF32> passes = new ArrayList<>();
  private final Shape spectrumShape;
  private final int n;
  private final int kept;
  private final int pitch;
  private final int columns;

  /** The columns that are real parts. The rest, as many or one fewer, are imaginary parts. */
  private final int pairs;

  private final int width;
  private final int[] arrayRows;
  private final int[] panelRows;

  // Where the half spectra of the two parts wait in the scratch array, after the panels.
  private final int first;
  private final int second;

  RealPlanF32(Chunks chunks, WorkerArraysF32 scratch, Shape shape) {
    this.chunks = chunks;
    this.scratch = scratch;
    n = shape.extent(0);
    kept = n / 2 + 1;
    // An odd number of whole vectors spreads a column over the cache's sets.
    pitch = kept < 4 * LANES ? kept : (((kept + LANES - 1) / LANES) | 1) * LANES;
    columns = shape.stride(0);
    pairs = (columns + 1) / 2;
    spectrumShape =
        shape.rank() == 2
            ? Shape.of(columns, pitch)
            : Shape.of(shape.extent(1), shape.extent(2), pitch);
    for (int axis = 0, outer = 1; axis < shape.rank() - 1; axis++) {
      int extent = spectrumShape.extent(axis);
      passes.add(new AxisPassF32(chunks, scratch, outer, extent, spectrumShape.stride(axis)));
      outer *= extent;
    }
    transform = PanelTransformF32.of(n);
    width = AxisPassF32.groupWidth(n, columns);
    arrayRows = PanelTransformF32.evenRows(n, columns);
    panelRows = PanelTransformF32.evenRows(n, ROW);
    first = width / LANES * transform.span;
    second = first + kept * ROW;
  }

  @Override
  public Shape spectrumShape() {
    return spectrumShape;
  }

  @Override
  public void forward(List<Dense> x, List<Dense> spectrum) {
    PlanesF32 out = PlanesF32.of(spectrum);
    chunks.forEach(
        (pairs + width - 1) / width,
        4L * n * width,
        (worker, from, to) -> {
          for (int group = from; group < to; group++) {
            forwardGroup(x.get(0), group * width, scratch.of(worker, second + kept * ROW), out);
          }
        });
    for (AxisPassF32 pass : passes) {
      pass.run(out, 1, out);
    }
  }

  @Override
  public void inverse(List<Dense> spectrum, double scale, List<Dense> x) {
    PlanesF32 in = PlanesF32.of(spectrum);
    for (AxisPassF32 pass : passes) {
      pass.run(in.swapped(), 1, in.swapped());
    }
    chunks.forEach(
        (pairs + width - 1) / width,
        4L * n * width,
        (worker, from, to) -> {
          for (int group = from; group < to; group++) {
            inverseGroup(
                in,
                group * width,
                scratch.of(worker, second + kept * ROW),
                (float) scale,
                x.get(0));
          }
        });
  }

  private void forwardGroup(Dense x, int column, float[] z, PlanesF32 out) {
    int span = transform.span;
    int lines = Math.min(width, pairs - column);
    int partners = Math.min(width, columns - pairs - column);
    int at = x.offset() + column;
    COPY.load(x.floats(), at, arrayRows, z, 0, span, n, lines);
    COPY.load(x.floats(), at + pairs, arrayRows, z, LANES, span, n, partners);
    if (partners < lines) {
      PanelCopyF32.clearLane(z, partners / LANES * span + LANES + partners % LANES, n);
    }
    for (int line = 0; line < lines; line += LANES) {
      int panel = line / LANES * span;
      transform.apply(z, panel);
      PanelRowsF32.SPLIT.run(z, panel, transform.order, first, second, kept);
      store(z, first, Math.min(LANES, lines - line), out, column + line);
      store(z, second, Math.min(LANES, partners - line), out, pairs + column + line);
    }
  }

  private void inverseGroup(PlanesF32 in, int column, float[] z, float scale, Dense x) {
    int span = transform.span;
    int lines = Math.min(width, pairs - column);
    int partners = Math.min(width, columns - pairs - column);
    for (int line = 0; line < lines; line += LANES) {
      int panel = line / LANES * span;
      load(in, column + line, Math.min(LANES, lines - line), z, first);
      load(in, pairs + column + line, Math.min(LANES, partners - line), z, second);
      PanelRowsF32.JOIN.run(z, panel, panelRows, first, second, kept);
      transform.apply(z, panel);
    }
    int at = x.offset() + column;
    int[] order = transform.order;
    COPY.run(z, 0, order, span, x.floats(), at, columns, LANES, n, lines, scale);
    COPY.run(z, LANES, order, span, x.floats(), at + pairs, columns, LANES, n, partners, scale);
  }

  private void store(float[] z, int panel, int lines, PlanesF32 out, int row) {
    int at = row * pitch;
    PanelCopyF32.lanesToLines(z, panel, lines, kept, out.re, out.reAt + at, pitch);
    PanelCopyF32.lanesToLines(z, panel + LANES, lines, kept, out.im, out.imAt + at, pitch);
    for (int line = 0; line < lines; line++, at += pitch) {
      Arrays.fill(out.re, out.reAt + at + kept, out.reAt + at + pitch, 0);
      Arrays.fill(out.im, out.imAt + at + kept, out.imAt + at + pitch, 0);
    }
  }

  private void load(PlanesF32 in, int row, int lines, float[] z, int panel) {
    if (lines < LANES) {
      Arrays.fill(z, panel, panel + kept * ROW, 0);
    }
    PanelCopyF32.linesToLanes(in.re, in.reAt + row * pitch, pitch, lines, kept, z, panel);
    PanelCopyF32.linesToLanes(in.im, in.imAt + row * pitch, pitch, lines, kept, z, panel + LANES);
    // The frequencies 0 and n/2 of a real line are real. Anything else would leak to its partner.
    Arrays.fill(z, panel + LANES, panel + ROW, 0);
    if (n % 2 == 0) {
      Arrays.fill(z, panel + kept * ROW - LANES, panel + kept * ROW, 0);
    }
  }
}
