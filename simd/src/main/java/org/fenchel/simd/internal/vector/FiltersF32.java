package org.fenchel.simd.internal.vector;

import java.util.Arrays;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.FilterKernels;
import org.fenchel.kernel.internal.backend.Triple;
import org.fenchel.kernel.internal.backend.WaveletLevel;
import org.fenchel.simd.internal.loop.Chunks;
import org.fenchel.simd.internal.loop.WorkerArraysF32;

/**
 * Convolution by tiles. A task copies what a tile of the output reads, borders resolved, into a
 * patch. Every row of the tile is then the same weighted sum of shifted rows of the patch.
 */
public final class FiltersF32 implements FilterKernels {
  private static final int TILE_ROWS = 32;
  private static final int TILE_COLUMNS = 512;

  private final Chunks chunks;
  private final WorkerArraysF32 scratch;
  private final WaveletsF32 wavelets;
  private float[] weights = new float[0];
  private int[] offsets = new int[0];

  public FiltersF32(Chunks chunks) {
    this.chunks = chunks;
    scratch = new WorkerArraysF32(chunks);
    wavelets = new WaveletsF32(chunks, scratch);
  }

  @Override
  public void convolve(Dense x, Dense taps, Triple origin, boolean periodic, Dense out) {
    Triple kernel = Triple.extents(taps.shape());
    Triple result = Triple.extents(out.shape());
    int height = Math.min(TILE_ROWS, result.rows());
    int width = Math.min(TILE_COLUMNS, result.columns());
    Triple tiles =
        new Triple(
            result.planes(), (result.rows() - 1) / height + 1, (result.columns() - 1) / width + 1);
    Triple patch =
        new Triple(kernel.planes(), height + kernel.rows() - 1, width + kernel.columns() - 1);
    int terms = listTaps(taps, kernel, patch);
    Triple in = Triple.extents(x.shape());
    chunks.forEach(
        tiles.size(),
        (long) height * width * (1 + terms / 4),
        (worker, from, to) -> {
          float[] z = scratch.of(worker, patch.size());
          for (int t = from; t < to; t++) {
            Triple tile = tiles.locate(t);
            int top = tile.rows() * height;
            int left = tile.columns() * width;
            int rows = Math.min(height, result.rows() - top);
            int columns = Math.min(width, result.columns() - left);
            long firstPlane = (long) tile.planes() + origin.planes() - kernel.planes() + 1;
            long firstRow = (long) top + origin.rows() - kernel.rows() + 1;
            long firstColumn = (long) left + origin.columns() - kernel.columns() + 1;
            int length = columns + kernel.columns() - 1;
            for (int a = 0; a < patch.planes(); a++) {
              int plane = Triple.fold(firstPlane + a, in.planes(), periodic);
              for (int b = 0; b < rows + kernel.rows() - 1; b++) {
                int row = Triple.fold(firstRow + b, in.rows(), periodic);
                int at = patch.index(a, b, 0);
                if (plane < 0 || row < 0) {
                  Arrays.fill(z, at, at + length, 0);
                } else {
                  int start = x.offset() + in.index(plane, row, 0);
                  extend(x.floats(), start, in.columns(), firstColumn, periodic, z, at, length);
                }
              }
            }
            for (int row = 0; row < rows; row++) {
              int at = out.offset() + result.index(tile.planes(), top + row, left);
              WeightedSumF32.SUM.run(
                  weights, offsets, terms, z, row * patch.columns(), out.floats(), at, columns);
            }
          }
        });
  }

  /** Lists the taps that are not zero with their places in a patch, and returns their number. */
  private int listTaps(Dense taps, Triple kernel, Triple patch) {
    if (weights.length < taps.length()) {
      weights = new float[taps.length()];
      offsets = new int[taps.length()];
    }
    int terms = 0;
    for (int k = 0; k < taps.length(); k++) {
      float tap = taps.floats()[taps.offset() + k];
      if (tap != 0) {
        Triple flipped = kernel.locate(taps.length() - 1 - k);
        weights[terms] = tap;
        offsets[terms++] = patch.index(flipped.planes(), flipped.rows(), flipped.columns());
      }
    }
    return terms;
  }

  /**
   * Copies {@code count} samples from {@code first} on, of a line of n that wraps or ends in zeros.
   */
  static void extend(
      float[] x, int xi, int n, long first, boolean periodic, float[] out, int oi, int count) {
    for (int done = 0; done < count; ) {
      long position = first + done;
      int source = Triple.fold(position, n, periodic);
      int run = count - done;
      if (source >= 0) {
        run = Math.min(run, n - source);
        System.arraycopy(x, xi + source, out, oi + done, run);
      } else {
        run = position < 0 ? (int) Math.min(run, -position) : run;
        Arrays.fill(out, oi + done, oi + done + run, 0);
      }
      done += run;
    }
  }

  @Override
  public void analyse(Dense x, WaveletLevel level, Dense out) {
    wavelets.run(x, level, false, out);
  }

  @Override
  public void synthesise(Dense x, WaveletLevel level, Dense out) {
    wavelets.run(x, level, true, out);
  }
}
