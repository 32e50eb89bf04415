package org.fenchel.cli.internal.plot;

import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The level lines of values on a square grid, by marching squares. Row 0 is at the top. */
final class Contours {
  private final double[] values;
  private final int side;
  private final double level;

  /** For each edge of the grid that the level crosses, the edge at which its line goes on. */
  private final Map<Integer, Integer> next = new TreeMap<>();

  private Contours(double[] values, int side, double level) {
    this.values = values;
    this.side = side;
    this.level = level;
    for (int row = 0; row + 1 < side; row++) {
      for (int column = 0; column + 1 < side; column++) {
        cross(row * side + column);
      }
    }
  }

  /** Returns whole lines, so that dashes run on from cell to cell. */
  static Path2D at(double level, double[] values, int side, Rectangle2D area) {
    Contours contours = new Contours(values, side, level);
    Path2D lines = new Path2D.Double();
    Set<Integer> inner = new HashSet<>(contours.next.values());
    List<Integer> starts = new ArrayList<>(contours.next.keySet());
    // Lines that come from the border go first. What they leave is loops.
    starts.sort(Comparator.comparing(inner::contains));
    for (int start : starts) {
      if (contours.next.containsKey(start)) {
        contours.visit(start, area, lines, true);
        for (Integer edge = contours.next.remove(start);
            edge != null;
            edge = contours.next.remove(edge)) {
          contours.visit(edge, area, lines, false);
        }
      }
    }
    return lines;
  }

  /** Edge {@code 2n} leads right from node {@code n}, and edge {@code 2n + 1} down. */
  private void cross(int node) {
    int[] corners = {node, node + 1, node + side + 1, node + side};
    int[] edges = {2 * node, 2 * (node + 1) + 1, 2 * (node + side), 2 * node + 1};
    for (int k = 0; k < 4; k++) {
      if (!isAbove(corners[k]) && isAbove(corners[(k + 1) % 4])) {
        int exit = k + 1;
        while (isAbove(corners[(exit + 1) % 4])) {
          exit++;
        }
        next.put(edges[k], edges[exit % 4]);
      }
    }
  }

  private boolean isAbove(int node) {
    return values[node] > level;
  }

  private void visit(int edge, Rectangle2D area, Path2D lines, boolean first) {
    int node = edge / 2;
    boolean down = edge % 2 == 1;
    double share = (level - values[node]) / (values[node + (down ? side : 1)] - values[node]);
    share = Double.isFinite(share) ? share : 0.5;
    int row = node / side;
    double x = area.getX() + area.getWidth() * (node % side + (down ? 0 : share)) / (side - 1);
    double y = area.getY() + area.getHeight() * (row + (down ? share : 0)) / (side - 1);
    if (first) {
      lines.moveTo(Frame.rounded(x), Frame.rounded(y));
    } else {
      lines.lineTo(Frame.rounded(x), Frame.rounded(y));
    }
  }
}
