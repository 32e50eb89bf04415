package org.fenchel.imaging.internal.tile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.fenchel.imaging.Region;
import org.fenchel.kernel.Shape;

/**
 * A cover of an image by overlapping <em>windows</em> of one size, so that all can use the same
 * arrays. Each has a <em>core</em>, at least a halo away from its inner edges, and the cores
 * partition the image.
 */
public final class TileGrid {
  /**
   * A row that is cut is a read and a write of its own, which cost as much as solving this many
   * pixels.
   */
  private static final double ROW_COST = 200;

  /** A halo is at most this share of a window's side, or windows would mostly repeat each other. */
  private static final double HALO_SHARE = 0.2;

  private final Region whole;
  private final int[] counts;
  private final int[] halos;

  /** A window, and the part of it whose result is kept. */
  record Tile(Region window, Region core) {}

  private TileGrid(Region whole, int[] counts, int[] halos) {
    this.whole = whole;
    this.counts = counts;
    this.halos = halos;
  }

  /**
   * Finds the cover that costs least, if there is one.
   *
   * @param halos for each of the three axes
   * @param pixels gives the pixels that a solve holds for a window, which padding may add to
   * @param wholeRows whether rows must not be cut
   */
  static Optional<TileGrid> plan(
      Region whole,
      int[] halos,
      ToDoubleFunction<Region> pixels,
      double mostPixels,
      boolean wholeRows) {
    TileGrid best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int nz : counts(whole.depth(), halos[0])) {
      for (int ny : counts(whole.height(), halos[1])) {
        for (int nx : wholeRows ? List.of(1) : counts(whole.width(), halos[2])) {
          TileGrid grid = new TileGrid(whole, new int[] {nz, ny, nx}, halos);
          Region window = grid.window();
          double held = (double) window.depth() * window.height() * window.width();
          held = held <= mostPixels ? pixels.applyAsDouble(window) : held;
          if (held <= Math.min(mostPixels, Shape.MAX_SIZE / 2.0)) {
            double cost =
                (double) grid.count() * held * (nx == 1 ? 1 : 1 + ROW_COST / window.width());
            best = cost < least ? grid : best;
            least = Math.min(least, cost);
            break;
          }
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /**
   * Returns the numbers of tiles to try along an axis, as long as cores are as wide as the halo.
   */
  private static List<Integer> counts(int length, int halo) {
    List<Integer> counts = new ArrayList<>(List.of(1));
    int most = (length - 2 * halo) / Math.max(1, halo);
    for (long n = 2; n <= most; n = Math.max(n + 1, n + n / 16)) {
      counts.add((int) n);
    }
    if (most > counts.get(counts.size() - 1)) {
      counts.add(most);
    }
    return counts;
  }

  /** Returns the halo that is wanted, or less if windows of so many pixels are too small for it. */
  static int affordableHalo(Region whole, double mostPixels, int wanted) {
    int[] extents = {whole.depth(), whole.height(), whole.width()};
    Arrays.sort(extents);
    double side = 0;
    double left = mostPixels;
    for (int axis = 0; axis < 3; axis++) {
      side = Math.pow(left, 1.0 / (3 - axis));
      left /= Math.min(extents[axis], side);
    }
    return (int) Math.min(wanted, HALO_SHARE * side);
  }

  /** Returns the widest halo. */
  int halo() {
    return Math.max(halos[0], Math.max(halos[1], halos[2]));
  }

  public long count() {
    return (long) counts[0] * counts[1] * counts[2];
  }

  /** Returns the first window. */
  public Region window() {
    return Regions.between(axis -> 0, this::side);
  }

  private int side(int axis) {
    long covered = Regions.extent(whole, axis) + 2L * halos[axis] * (counts[axis] - 1);
    return (int) ((covered + counts[axis] - 1) / counts[axis]);
  }

  /** Returns a tile. They are numbered in row-major order. */
  Tile tile(long number) {
    int[] at = {
      (int) (number / counts[2] / counts[1]),
      (int) (number / counts[2] % counts[1]),
      (int) (number % counts[2])
    };
    return new Tile(
        Regions.between(axis -> start(axis, at[axis]), axis -> start(axis, at[axis]) + side(axis)),
        Regions.between(axis -> seam(axis, at[axis]), axis -> seam(axis, at[axis] + 1)));
  }

  private int start(int axis, long index) {
    return index == 0
        ? 0
        : (int) (index * (Regions.extent(whole, axis) - side(axis)) / (counts[axis] - 1));
  }

  /** Returns where a core begins: in the middle of the overlap with the window before. */
  private int seam(int axis, int index) {
    if (index == 0 || index == counts[axis]) {
      return index == 0 ? 0 : Regions.extent(whole, axis);
    }
    return (int) (((long) start(axis, index - 1) + side(axis) + start(axis, index)) / 2);
  }
}
