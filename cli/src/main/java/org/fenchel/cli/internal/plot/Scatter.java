package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Random;

/** The points that a plot shows, each of a group, and some of them support vectors. */
final class Scatter {
  private static final int MOST_POINTS = 2000;

  /** So few of a kind are all shown, however many there are of the others. */
  private static final int RARE = 30;

  /** Groups are painted in turns, so that none hides another. */
  private static final int LAYERS = 8;

  private final double[] x;
  private final double[] y;
  private final int[] groups;
  private final BitSet support;

  Scatter(double[] x, double[] y, int[] groups, BitSet support) {
    this.x = x;
    this.y = y;
    this.groups = groups;
    this.support = support;
  }

  /**
   * Returns the rows to show: all, or a fair sample with rare groups and scarce support vectors
   * kept. They are in a random order, the same each time.
   */
  static int[] thin(int[] groups, int[] supportRows) {
    int[] order = new int[groups.length];
    Random random = new Random(1);
    for (int i = 0; i < order.length; i++) {
      int other = random.nextInt(i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    BitSet kept = new BitSet();
    if (supportRows.length <= RARE) {
      Arrays.stream(supportRows).forEach(kept::set);
    }
    int[] counts = new int[Arrays.stream(groups).max().orElse(0) + 1];
    int quota = Math.min(RARE, MOST_POINTS / 2 / counts.length);
    for (int row : order) {
      if (counts[groups[row]]++ < quota) {
        kept.set(row);
      }
    }
    int room = MOST_POINTS - kept.cardinality();
    for (int i = 0; i < order.length && room > 0; i++) {
      room -= kept.get(order[i]) ? 0 : 1;
      kept.set(order[i]);
    }
    return Arrays.stream(order).filter(kept::get).toArray();
  }

  /** Returns the places among the rows shown that hold a support vector. */
  static BitSet among(int[] shown, int[] supportRows) {
    BitSet rows = new BitSet();
    Arrays.stream(supportRows).forEach(rows::set);
    BitSet places = new BitSet();
    for (int i = 0; i < shown.length; i++) {
      places.set(i, rows.get(shown[i]));
    }
    return places;
  }

  void paint(Graphics2D graphics, Frame frame) {
    int n = x.length;
    double radius = n <= 100 ? 4 : n <= 600 ? 3 : 2;
    Integer[] order = new Integer[n];
    Arrays.setAll(order, i -> i);
    Arrays.sort(
        order,
        Comparator.<Integer>comparingInt(i -> i * LAYERS / n).thenComparingInt(i -> groups[i]));
    for (int i : order) {
      if (isFinite(i)) {
        Marks.point(
            graphics, groups[i], frame.left(x[i]), frame.top(y[i]), radius, n <= 100 ? 235 : 190);
      }
    }
    boolean crowded = support.cardinality() > 60;
    for (int i = support.nextSetBit(0); i >= 0; i = support.nextSetBit(i + 1)) {
      if (isFinite(i)) {
        Marks.ring(
            graphics, frame.left(x[i]), frame.top(y[i]), radius + (crowded ? 1.4 : 3), crowded);
      }
    }
  }

  private boolean isFinite(int i) {
    return Double.isFinite(x[i]) && Double.isFinite(y[i]);
  }
}
