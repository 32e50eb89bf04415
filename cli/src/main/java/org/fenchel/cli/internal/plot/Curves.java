package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Values against the iteration, under a title and over a legend. */
final class Curves implements Panel {
  private static final int MOST_DOTTED = 40;

  private final String title;
  private final String steps;
  private final int width;
  private final Axis values;
  private final Map<Double, String> ticks;
  private final Legend legend;
  private final List<Curve> curves = new ArrayList<>();
  private long last = 1;

  private record Curve(Map<Long, Double> values, Color colour, BasicStroke stroke) {}

  /** Takes the name of the horizontal axis, and the vertical one with its ticks. */
  Curves(String title, String steps, int width, Axis values, Map<Double, String> ticks) {
    this.title = title;
    this.steps = steps;
    this.width = width;
    this.values = values;
    this.ticks = ticks;
    this.legend = new Legend(width);
  }

  /** Adds values by ascending iteration, if there are any. */
  void add(String name, Map<Long, Double> points, Color colour, BasicStroke stroke) {
    if (points.isEmpty()) {
      return;
    }
    curves.add(new Curve(points, colour, stroke));
    last = Math.max(last, Collections.max(points.keySet()));
    legend.add(
        name,
        graphics -> {
          graphics.setColor(colour);
          graphics.setStroke(stroke);
          graphics.draw(new Line2D.Double(-7, 0, 7, 0));
        });
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public void paint(Graphics2D graphics) {
    double widest = 24;
    for (String label : ticks.values()) {
      widest = Math.max(widest, Lettering.width(label, Theme.TEXT));
    }
    int left = 16 + (int) widest;
    Rectangle area = new Rectangle(left, 34, width - 20 - left, HEIGHT - legend.height() - 78);
    Frame frame = new Frame(area, new Axis(steps, -0.03 * last, 1.03 * last, 1), values);
    Lettering.draw(graphics, title, Theme.TITLE, Theme.INK, area.getCenterX(), 21, 0.5);
    graphics.setColor(Theme.GRID);
    for (double tick : ticks.keySet()) {
      graphics.draw(new Line2D.Double(area.x, frame.top(tick), area.getMaxX(), frame.top(tick)));
    }
    Graphics2D clipped = Marks.within(graphics, area);
    curves.forEach(curve -> paint(clipped, frame, curve));
    clipped.dispose();
    frame.paint(graphics, ticks);
    legend.paint(graphics);
  }

  private void paint(Graphics2D graphics, Frame frame, Curve curve) {
    boolean dotted = curve.values().size() <= MOST_DOTTED && curve.stroke().getDashArray() == null;
    Path2D line = new Path2D.Double();
    graphics.setColor(curve.colour());
    curve
        .values()
        .forEach(
            (iteration, value) -> {
              double x = frame.left(iteration.doubleValue());
              double y = frame.top(Math.min(value, values.at(1000)));
              if (line.getCurrentPoint() == null) {
                line.moveTo(x, y);
              } else if (line.getCurrentPoint().distance(x, y) >= 1) {
                line.lineTo(x, y);
              }
              if (dotted) {
                graphics.fill(new Ellipse2D.Double(x - 3, y - 3, 6, 6));
              }
            });
    graphics.setStroke(curve.stroke());
    graphics.draw(line);
  }
}
