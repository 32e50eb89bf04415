package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Keys and their names in centred rows, at the foot of a panel. */
final class Legend {
  private static final int ROW = 17;
  private static final int KEY = 22;
  private static final int GAP = 14;

  private final int width;
  private final List<List<Entry>> rows = new ArrayList<>();

  /** The key paints around the origin. */
  private record Entry(String name, Consumer<Graphics2D> key) {
    double width() {
      return KEY + Lettering.width(name, Theme.TEXT) + GAP;
    }
  }

  Legend(int width) {
    this.width = width;
  }

  void addPoint(String name, int group) {
    add(name, graphics -> Marks.point(graphics, group, 3, 0, 4, 255));
  }

  void addRing(String name) {
    add(name, graphics -> Marks.ring(graphics, 3, 0, 5, false));
  }

  void addLine(String name, BasicStroke stroke) {
    add(name, graphics -> Marks.line(graphics, new Line2D.Double(-7, 0, 7, 0), stroke));
  }

  void add(String name, Consumer<Graphics2D> key) {
    Entry entry = new Entry(name, key);
    if (rows.isEmpty() || widthOf(rows.get(rows.size() - 1)) + entry.width() > width) {
      rows.add(new ArrayList<>());
    }
    rows.get(rows.size() - 1).add(entry);
  }

  private static double widthOf(List<Entry> row) {
    return row.stream().mapToDouble(Entry::width).sum();
  }

  int height() {
    return ROW * rows.size();
  }

  void paint(Graphics2D graphics) {
    double y = Panel.HEIGHT - height() + ROW / 2.0;
    for (List<Entry> row : rows) {
      double x = (width - widthOf(row) + GAP) / 2;
      for (Entry entry : row) {
        Graphics2D own = (Graphics2D) graphics.create();
        own.translate(Math.rint(x + 9), y);
        entry.key().accept(own);
        own.dispose();
        Lettering.draw(graphics, entry.name(), Theme.TEXT, Theme.INK, x + KEY, y + 4, 0);
        x += entry.width();
      }
      y += ROW;
    }
  }
}
