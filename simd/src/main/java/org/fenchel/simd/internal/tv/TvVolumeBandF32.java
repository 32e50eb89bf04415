package org.fenchel.simd.internal.tv;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.simd.internal.tv.TvVolumeRowsF32.Row;

/**
 * A band of rows in every slice of a volume, taken through several iterations in one pass. Stacks
 * are often only a few slices deep, so it is the rows that threads share out.
 *
 * <p>The iterations follow each other one slice and one row apart. Whole slices would outgrow the
 * cache, so the band is cut into tiles of a few rows, each taken through all slices before the
 * next. A tile is skewed back by one row per iteration, and so needs only what the tile before has
 * finished. As in {@link TvBandF32}, the band works on private copies of its neighbours' rows.
 * Neither bands nor tiles change any bits.
 */
final class TvVolumeBandF32 implements TvBand {
  // A channel's arrays: the image, then the field along each axis.
  private static final int IMAGE = 0;
  private static final int THROUGH = 1;
  private static final int DOWN = 2;
  private static final int ACROSS = 3;
  private static final int ARRAYS = 4;

  private static final int FEWEST_TILE_ROWS = 4;
  private static final int MOST_TILE_ROWS = 32;

  private final int channels;
  private final int slices;
  private final int height;
  private final int width;
  private final int top;
  private final int bottom;
  private final int groupSize;
  private final PixelFit fit;
  private final boolean plain;
  private final float weight;
  private final Dense[] data;
  private final float[][] arrays;
  private final int[] offsets;

  /** For each array, after one zero: slice by slice, the rows above the band and those below. */
  private final float[][] halos;

  private final int rowsAbove;
  private final int haloRows;

  /**
   * The extrapolated image, per channel and iteration: a tile's rows in two slices, then the seams.
   * A seam is a tile's last row in every slice, which the next tile reads while it writes its own.
   */
  private float[][] bars;

  /** The {@link #bars} of each worker, which all bands share and make when first needed. */
  private final float[][][] workersBars;

  private final int barLength;

  private final int tileRows;
  private final int levelRows;
  private final int barStride;
  private final float[] zeros;
  private final DualProjectionF32 projection;
  private final TvVolumeRowsF32.Rows rows = new TvVolumeRowsF32.Rows();

  /** The current tile's first row in the first iteration. */
  private int tileTop;

  /** Which of the two seams the current tile writes. */
  private int seam;

  TvVolumeBandF32(TvArrays part, int top, int bottom, int depth, float[][][] workersBars) {
    this.top = top;
    this.bottom = bottom;
    Shape shape = part.image().get(0).shape();
    channels = part.image().size();
    slices = shape.extent(0);
    height = shape.extent(1);
    width = shape.extent(2);
    groupSize = part.groupSize();
    fit = part.fit();
    plain = fit.isPlain();
    weight = (float) part.firstWeight();
    data = new Dense[channels];
    arrays = new float[ARRAYS * channels][];
    offsets = new int[arrays.length];
    rowsAbove = Math.min(depth, top);
    haloRows = rowsAbove + Math.min(depth, height - bottom);
    halos = new float[arrays.length][1 + slices * haloRows * width];
    barStride = (width + 16) & -16;
    long rowBytes = 7L * Float.BYTES * barStride * channels * depth;
    tileRows =
        (int)
            Math.max(FEWEST_TILE_ROWS, Math.min(MOST_TILE_ROWS, TvSweepF32.CACHE_BYTES / rowBytes));
    // A volume that ends before the first tile's last row has no seams.
    boolean seams = height + depth >= tileRows;
    levelRows = 2 * tileRows + (seams ? 2 * slices : 0);
    barLength = Math.multiplyExact(depth * levelRows, barStride);
    this.workersBars = workersBars;
    bars = workersBars[0];
    zeros = new float[width];
    projection = new DualProjectionF32(part, width);
  }

  @Override
  public void load(TvArrays part, int iterations) {
    int above = Math.min(iterations, top);
    int below = Math.min(iterations, height - bottom);
    for (int a = 0; a < arrays.length; a++) {
      int channel = a / ARRAYS;
      int kind = a % ARRAYS;
      Dense array =
          kind == IMAGE
              ? part.image().get(channel)
              : part.field().get(3 * channel + kind - THROUGH);
      data[channel] = part.data().get(channel);
      arrays[a] = array.floats();
      offsets[a] = array.offset();
      for (int slice = 0; slice < slices && above > 0; slice++) {
        copyToHalo(a, slice, top - above, above);
      }
      for (int slice = 0; slice < slices && below > 0; slice++) {
        copyToHalo(a, slice, bottom, below);
      }
    }
  }

  private void copyToHalo(int array, int slice, int row, int count) {
    int from = offsets[array] + (slice * height + row) * width;
    System.arraycopy(arrays[array], from, halos[array], haloStart(slice, row), count * width);
  }

  @Override
  public void pass(
      int worker, int iterations, int offset, double[] tau, double[] theta, double[] sigma) {
    if (workersBars[worker].length == 0) {
      workersBars[worker] = new float[channels][barLength];
    }
    bars = workersBars[worker];
    int end = bottom + iterations;
    for (tileTop = Math.max(0, top - iterations + 1); tileTop < end; tileTop += tileRows) {
      seam ^= 1;
      for (int front = 0; front < slices + iterations; front++) {
        for (int level = Math.max(0, front - slices);
            level < Math.min(iterations, front + 1);
            level++) {
          int k = offset + level;

          // Each iteration needs one row fewer of each halo than the one before.
          int reach = iterations - level - 1;
          step(level, front - level, reach, tau[k], (float) theta[k], (float) sigma[k]);
        }
      }
    }
  }

  /** Takes the tile's primal step in one slice, and its dual step one slice and one row back. */
  private void step(int level, int slice, int reach, double tau, float theta, float sigma) {
    int first = Math.max(0, top - reach);
    int last = Math.min(Math.min(height, bottom + reach), tileTop + tileRows - 1 - level);
    for (int row = Math.max(first, tileTop - level); row <= last; row++) {
      if (slice < slices && row < height) {
        primal(level, slice, row, tau, theta);
      }
      if (slice > 0 && row > first) {
        dual(level, slice - 1, row - 1, sigma);
      }
    }
  }

  private void primal(int level, int slice, int row, double tau, float theta) {
    for (int channel = 0; channel < channels; channel++) {
      int base = ARRAYS * channel;
      Dense f = data[channel];
      rows.data.at(f.floats(), f.offset() + (slice * height + row) * width);
      locate(rows.image, base + IMAGE, slice, row);
      locateField(channel, slice, row);
      locate(rows.above, base + DOWN, slice, row - 1);
      locate(rows.before, base + THROUGH, slice - 1, row);
      extrapolated(rows.bar, level, channel, slice, row);
      boolean first = slice == 0 && row == 0;
      if (plain) {
        TvVolumeRowsF32.PRIMAL.run((float) (tau / (1 + tau)), theta, weight, rows, width, first);
      } else {
        TvVolumeRowsF32.DESCENT.run((float) tau, weight, rows, width, first);
        TvProxRowsF32.EXTRAPOLATION.run(
            fit,
            tau,
            theta,
            rows.bar.array,
            rows.bar.start,
            rows.data.array,
            rows.data.start,
            rows.image.array,
            rows.image.start,
            width);
      }
    }
  }

  private void dual(int level, int slice, int row, float sigma) {
    if (groupSize != 3) {
      projection.clear();
    }
    for (int channel = 0; channel < channels; channel++) {
      locateField(channel, slice, row);
      extrapolated(rows.bar, level, channel, slice, row);
      extrapolated(rows.below, level, channel, slice, Math.min(row + 1, height - 1));
      extrapolated(rows.behind, level, channel, Math.min(slice + 1, slices - 1), row);
      if (groupSize == 3) {
        TvVolumeRowsF32.PROJECTED_ASCENT.run(sigma, sigma * weight, projection.lambda, rows, width);
      } else {
        TvVolumeRowsF32.ASCENT.run(sigma, sigma * weight, rows, projection.squares, width);
      }
    }
    if (groupSize != 3) {
      projection.prepare();
      for (int channel = 0; channel < channels; channel++) {
        locateField(channel, slice, row);
        projection.apply(rows.through.array, rows.through.start);
        projection.apply(rows.down.array, rows.down.start);
        projection.apply(rows.across.array, rows.across.start);
      }
    }
  }

  private void locateField(int channel, int slice, int row) {
    locate(rows.through, ARRAYS * channel + THROUGH, slice, row);
    locate(rows.down, ARRAYS * channel + DOWN, slice, row);
    locate(rows.across, ARRAYS * channel + ACROSS, slice, row);
  }

  private void locate(Row target, int array, int slice, int row) {
    if (slice < 0 || row < 0) {
      target.at(zeros, 0);
    } else if (row < top || row >= bottom) {
      target.at(halos[array], haloStart(slice, row));
    } else {
      target.at(arrays[array], offsets[array] + (slice * height + row) * width);
    }
  }

  private int haloStart(int slice, int row) {
    return 1 + (slice * haloRows + rowsAbove + row - (row < top ? top : bottom)) * width;
  }

  private void extrapolated(Row target, int level, int channel, int slice, int row) {
    int inTile = row + level - tileTop;
    int place =
        inTile >= 0 && inTile < tileRows - 1
            ? (slice & 1) * tileRows + inTile
            : 2 * tileRows + (inTile < 0 ? seam ^ 1 : seam) * slices + slice;
    target.at(bars[channel], (level * levelRows + place) * barStride);
  }
}
