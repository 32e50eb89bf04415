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
import org.fenchel.kernel.internal.backend.NormalEquations;
import org.fenchel.simd.internal.loop.Chunks;

/**
 * The real transform of two or three axes. Along the first axis, a column from each half of the
 * array makes one complex line, and the frequencies 0 to n/2 of each are stored as a row. That is
 * the only transposition: the halved axis stays last, so the other axes are transformed as columns.
 *
 * <p>A long halved axis is cut into blocks of one vector, and the spectrum is stored block by
 * block. The columns of a block of an image are then one contiguous run, which a pass streams
 * through.
 */
final class RealPlanF32 implements FourierPlan {
  private final Chunks chunks;
  private final PanelScratchF32 scratch;
  private final PanelTransformF32 transform;
  private final List<AxisPassF32> passes = new ArrayList<>();
  private final Shape spectrumShape;
  private final int n;
  private final int kept;

  /** The frequencies in a block, and the blocks. The last is padded with zeros. */
  private final int pitch;

  private final int blocks;

  /** The step from one vector of a column's frequencies to the next. */
  private final int across;

  private final int columns;

  /** The columns that are real parts. The rest, as many or one fewer, are imaginary parts. */
  private final int pairs;

  private final int width;
  private final int[] arrayRows;
  private final int[] panelRows;

  // Where the half spectra of the two parts wait in the scratch array, after the panels.
  private final int first;
  private final int second;
  private final int end;

  RealPlanF32(Chunks chunks, PanelScratchF32 scratch, Shape shape) {
    this.chunks = chunks;
    this.scratch = scratch;
    n = shape.extent(0);
    kept = n / 2 + 1;
    pitch = kept < 4 * LANES ? kept : LANES;
    blocks = (kept + pitch - 1) / pitch;
    columns = shape.stride(0);
    across = blocks > 1 ? columns * pitch : LANES;
    pairs = (columns + 1) / 2;
    spectrumShape = Shape.of(blocks * columns, pitch);
    for (int axis = 1, outer = blocks; axis < shape.rank(); outer *= shape.extent(axis++)) {
      passes.add(
          new AxisPassF32(chunks, scratch, outer, shape.extent(axis), shape.stride(axis) * pitch));
    }
    transform = PanelTransformF32.of(n);
    width = AxisPassF32.groupWidth(n, columns);
    arrayRows = PanelTransformF32.evenRows(n, columns);
    panelRows = PanelTransformF32.evenRows(n, ROW);
    first = width / LANES * transform.span;
    second = first + blocks * pitch * ROW;
    end = second + blocks * pitch * ROW;
  }

  @Override
  public Shape spectrumShape() {
    return spectrumShape;
  }

  @Override
  public void forward(List<Dense> x, List<Dense> spectrum) {
    forward(x.get(0), PlanesF32.of(spectrum), passes.size());
  }

  /** Transforms along the first axis, and so many of the others. */
  private void forward(Dense x, PlanesF32 out, int others) {
    float[] z = scratch.reserve(end, x.length());
    chunks.forEach(
        (pairs + width - 1) / width,
        4L * n * width,
        (worker, from, to) -> {
          for (int group = from; group < to; group++) {
            forwardGroup(x, group * width, z, scratch.start(worker), out);
          }
        });
    for (int axis = 0; axis < others; axis++) {
      passes.get(axis).run(out, 1, out);
    }
  }

  @Override
  public void inverse(List<Dense> spectrum, double scale, List<Dense> x) {
    inverse(PlanesF32.of(spectrum), (float) scale, x.get(0), passes.size());
  }

  /** Inverts along so many of the other axes, and then along the first. */
  private void inverse(PlanesF32 in, float scale, Dense x, int others) {
    for (int axis = others - 1; axis >= 0; axis--) {
      passes.get(axis).run(in.swapped(), 1, in.swapped());
    }
    float[] z = scratch.reserve(end, x.length());
    chunks.forEach(
        (pairs + width - 1) / width,
        4L * n * width,
        (worker, from, to) -> {
          for (int group = from; group < to; group++) {
            inverseGroup(in, group * width, z, scratch.start(worker), scale, x);
          }
        });
  }

  /** The last axis is transformed there and back while its panels are in the cache. */
  @Override
  public boolean solveNormal(NormalEquations system, Dense a, Dense b, Dense x) {
    int last = passes.size() - 1;
    if (pitch != LANES || !SpectralSolveF32.SOLVE.isWide(4L * x.length())) {
      return false;
    }
    PlanesF32 ofA = PlanesF32.of(Dense.blocksOf(system.first()));
    PlanesF32 ofB = PlanesF32.of(Dense.blocksOf(system.second()));
    forward(a, ofA, last);
    forward(b, ofB, last);
    passes
        .get(last)
        .solve(PlanesF32.of(Dense.blocksOf(system.response())), system.gains(), ofA, ofB);
    inverse(ofB, (float) (1.0 / x.length()), x, last);
    inverse(ofA, (float) (1.0 / x.length()), a, last);
    return true;
  }

  private void forwardGroup(Dense x, int column, float[] z, int base, PlanesF32 out) {
    int span = transform.span;
    int lines = Math.min(width, pairs - column);
    int partners = Math.min(width, columns - pairs - column);
    int at = x.offset() + column;
    PlanesF32 halves = new PlanesF32(x.floats(), x.offset(), x.floats(), x.offset() + pairs);
    boolean staged =
        partners == lines
            && lines % LANES == 0
            && transform.loadStaged(halves, column, arrayRows, z, base, lines / LANES);
    if (!staged) {
      COPY.load(x.floats(), at, arrayRows, z, base, span, n, lines);
      COPY.load(x.floats(), at + pairs, arrayRows, z, base + LANES, span, n, partners);
    }
    if (partners < lines) {
      PanelCopyF32.clearLane(z, base + partners / LANES * span + LANES + partners % LANES, n);
    }
    for (int line = 0; line < lines; line += LANES) {
      int panel = base + line / LANES * span;
      transform.apply(z, panel, staged);
      PanelRowsF32.SPLIT.run(z, panel, transform.order, base + first, base + second, kept);
      store(z, base + first, Math.min(LANES, lines - line), out, column + line);
      store(z, base + second, Math.min(LANES, partners - line), out, pairs + column + line);
    }
  }

  private void inverseGroup(PlanesF32 in, int column, float[] z, int base, float scale, Dense x) {
    int span = transform.span;
    int lines = Math.min(width, pairs - column);
    int partners = Math.min(width, columns - pairs - column);
    for (int line = 0; line < lines; line += LANES) {
      int panel = base + line / LANES * span;
      load(in, column + line, Math.min(LANES, lines - line), z, base + first);
      load(in, pairs + column + line, Math.min(LANES, partners - line), z, base + second);
      PanelRowsF32.JOIN.run(z, panel, panelRows, base + first, base + second, kept);
      transform.apply(z, panel);
    }
    int at = x.offset() + column;
    int[] order = transform.order;
    COPY.run(z, base, order, span, x.floats(), at, columns, LANES, n, lines, scale);
    COPY.run(
        z, base + LANES, order, span, x.floats(), at + pairs, columns, LANES, n, partners, scale);
  }

  private void store(float[] z, int panel, int lines, PlanesF32 out, int row) {
    Arrays.fill(z, panel + kept * ROW, panel + blocks * pitch * ROW, 0);
    PanelLinesF32.toLines(z, panel, lines, blocks * pitch, out, row * pitch, pitch, across);
  }

  private void load(PlanesF32 in, int row, int lines, float[] z, int panel) {
    if (lines < LANES) {
      Arrays.fill(z, panel, panel + kept * ROW, 0);
    }
    PanelLinesF32.toLanes(in, row * pitch, pitch, across, lines, blocks * pitch, z, panel);
    // The frequencies 0 and n/2 of a real line are real. Anything else would leak to its partner.
    Arrays.fill(z, panel + LANES, panel + ROW, 0);
    if (n % 2 == 0) {
      Arrays.fill(z, panel + kept * ROW - LANES, panel + kept * ROW, 0);
    }
  }
}
