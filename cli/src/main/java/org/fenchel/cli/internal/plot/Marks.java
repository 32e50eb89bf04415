package org.fenchel.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;

/** How points and lines are drawn, in a plot and in its legend alike. */
final class Marks {
  static final BasicStroke SOLID =
      new BasicStroke(1.8f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  static final BasicStroke DASHED =
      new BasicStroke(1.1f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);

  private Marks() {}

  /**
   * Draws a point of a class. Shapes take turns, so that colour is not all that tells them apart.
   */
  static void point(Graphics2D graphics, int group, double x, double y, double radius, int alpha) {
    Color colour = Theme.ofClass(group);
    graphics.setColor(new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), alpha));
    graphics.fill(shape(group, x, y, radius));
  }

  private static Shape shape(int group, double x, double y, double r) {
    if (group % 3 == 0) {
      return new Ellipse2D.Double(x - r, y - r, 2 * r, 2 * r);
    }
    if (group % 3 == 1) {
      return new Rectangle2D.Double(x - 0.9 * r, y - 0.9 * r, 1.8 * r, 1.8 * r);
    }
    Path2D triangle = new Path2D.Double();
    triangle.moveTo(x, y - 1.3 * r);
    triangle.lineTo(x + 1.2 * r, y + 0.8 * r);
    triangle.lineTo(x - 1.2 * r, y + 0.8 * r);
    triangle.closePath();
    return triangle;
  }

  /** Draws the ring around a support vector, lightly where there are many. */
  static void ring(Graphics2D graphics, double x, double y, double radius, boolean crowded) {
    graphics.setColor(crowded ? new Color(0x66222222, true) : Theme.INK);
    graphics.setStroke(new BasicStroke(crowded ? 0.6f : 1.1f));
    graphics.draw(new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius));
  }

  /** Returns a surface that is clipped to an area, and does not bend curves to whole pixels. */
  static Graphics2D within(Graphics2D graphics, Shape area) {
    Graphics2D clipped = (Graphics2D) graphics.create();
    clipped.clip(area);
    clipped.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    return clipped;
  }

  static void line(Graphics2D graphics, Shape line, BasicStroke stroke) {
    graphics.setColor(Theme.INK);
    graphics.setStroke(stroke);
    graphics.draw(line);
  }
}
