package org.fenchel.imaging;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.fenchel.imaging.internal.ImagePlanes;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/**
 * A small picture with the statistics of a large one: tiles from a regular grid, side by side.
 *
 * @param pixels the tiles, less the image's first pixel and in units of the noise level
 * @param inside 1 where a pixel is far enough from a seam to behave as in the image, else 0
 */
record TileSample(Tensor pixels, Tensor inside) {
  private static final int TILE = 32;
  private static final int TILES_PER_AXIS = 10;
  private static final int SEAM = 3;

  static TileSample of(Tensor image, double sigma) {
    int[] rows = positions(image.shape().extent(0));
    int[] columns = positions(image.shape().extent(1));
    float[] inside = new float[rows.length * columns.length];
    boolean[] clearRows = clearOfSeams(rows);
    boolean[] clearColumns = clearOfSeams(columns);
    for (int i = 0; i < inside.length; i++) {
      inside[i] = clearRows[i / columns.length] && clearColumns[i % columns.length] ? 1 : 0;
    }
    List<Tensor> planes = new ArrayList<>();
    for (Dense plane : ImagePlanes.onHost(image)) {
      double origin = plane.get(0);
      int width = plane.columns();
      float[] values = new float[inside.length];
      for (int i = 0; i < values.length; i++) {
        double value =
            (plane.get(rows[i / columns.length] * width + columns[i % columns.length]) - origin)
                / sigma;
        // Edges a million times the noise are all alike, and must not overflow.
        values[i] = (float) Math.max(-1e6, Math.min(1e6, value));
      }
      planes.add(Tensor.wrap(values, rows.length, columns.length));
    }
    Tensor mask = Tensor.wrap(inside, rows.length, columns.length);
    return new TileSample(
        Tensor.ofBlocks(planes), Tensor.ofBlocks(Collections.nCopies(planes.size(), mask)));
  }

  /** Returns the image's index at each index of the mosaic, along one axis. */
  private static int[] positions(int extent) {
    int[] positions = new int[Math.min(extent, TILE * TILES_PER_AXIS)];
    long skipped = (long) extent - positions.length;
    for (int i = 0; i < positions.length; i++) {
      positions[i] = i + (int) (skipped * (2 * (i / TILE) + 1) / (2 * TILES_PER_AXIS));
    }
    return positions;
  }

  private static boolean[] clearOfSeams(int[] positions) {
    boolean[] clear = new boolean[positions.length];
    for (int i = 0; i < positions.length; i++) {
      int before = Math.max(0, i - SEAM);
      int after = Math.min(positions.length - 1, i + SEAM);
      clear[i] = positions[after] - positions[before] == after - before;
    }
    return clear;
  }
}
