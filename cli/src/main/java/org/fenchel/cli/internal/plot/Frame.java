package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.util.Map;

/** The rectangle in which values are drawn, with its two axes. */
record Frame(Rectangle area, Axis x, Axis y) {
  /** Tenths of a unit are all that the eye or an SVG file needs. */
  static double rounded(double coordinate) {
    return Math.rint(10 * coordinate) / 10;
  }

  double left(double value) {
    return rounded(area.x + area.width * x.shareOf(value));
  }

  double top(double value) {
    return rounded(area.y + area.height * (1 - y.shareOf(value)));
  }

  /** Paints the border, the axes' names and the given ticks of the vertical one. */
  void paint(Graphics2D graphics, Map<Double, String> verticalTicks) {
    double bottom = area.getMaxY();
    graphics.setStroke(new BasicStroke(1));
    graphics.setColor(Theme.RULE);
    graphics.draw(area);
    double widest = 0;
    for (String label : x.ticks().values()) {
      widest = Math.max(widest, Lettering.width(label, Theme.TEXT));
    }
    int count = (int) Math.max(2, Math.min(10, area.width / (widest + 24)));
    for (Map.Entry<Double, String> tick : x.ticks(count).entrySet()) {
      double at = left(tick.getKey());
      graphics.setColor(Theme.RULE);
      graphics.draw(new Line2D.Double(at, bottom, at, bottom + 4));
      Lettering.draw(graphics, tick.getValue(), Theme.TEXT, Theme.INK, at, bottom + 17, 0.5);
    }
    for (Map.Entry<Double, String> tick : verticalTicks.entrySet()) {
      double at = top(tick.getKey());
      graphics.setColor(Theme.RULE);
      graphics.draw(new Line2D.Double(area.x - 4, at, area.x, at));
      Lettering.draw(graphics, tick.getValue(), Theme.TEXT, Theme.INK, area.x - 7, at + 4, 1);
    }
    Lettering.draw(graphics, x.name(), Theme.TEXT, Theme.INK, area.getCenterX(), bottom + 34, 0.5);
    if (!y.name().isEmpty()) {
      Lettering.drawUpwards(graphics, y.name(), 12, area.getCenterY());
    }
  }
}
