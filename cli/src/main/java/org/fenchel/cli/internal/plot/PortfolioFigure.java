package org.fenchel.cli.internal.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.program.Backtest;
import org.fenchel.portfolio.Allocation;
import org.fenchel.portfolio.Market;
import org.fenchel.solver.Result;

/** Chooses the panels for a portfolio. */
public final class PortfolioFigure {
  private PortfolioFigure() {}

  /** A formula has no convergence to show. */
  public static Figure of(
      Result<Allocation> result,
      List<Allocation> frontier,
      Market market,
      Backtest test,
      Goal goal) {
    Allocation chosen = result.solution();
    List<Panel> panels = new ArrayList<>();
    panels.add(new WeightsPanel(chosen));
    panels.add(new GrowthPanel(chosen, test));
    panels.add(new FrontierPanel(chosen, frontier, market, test.year()));
    if (result.iterations() > 0) {
      panels.add(new ConvergencePanel(result.history(), goal));
    }
    return new Figure(panels.toArray(new Panel[0]));
  }

  /** Returns the assets whose weight is not zero, the largest in size first. */
  public static List<Integer> holdings(double[] weights) {
    List<Integer> held = new ArrayList<>();
    for (int i = 0; i < weights.length; i++) {
      if (Math.abs(weights[i]) > 1e-12) {
        held.add(i);
      }
    }
    held.sort(Comparator.comparingDouble(i -> -Math.abs(weights[i])));
    return held;
  }

  /** Paints a title, a grid and axes, and returns the frame that they make above a legend. */
  static Frame chart(Graphics2D graphics, String title, int width, Axis x, Axis y, Legend legend) {
    double widest = 16;
    for (String label : y.ticks().values()) {
      widest = Math.max(widest, Lettering.width(label, Theme.TEXT));
    }
    int left = 32 + (int) widest;
    Rectangle area =
        new Rectangle(left, 34, width - 12 - left, Panel.HEIGHT - legend.height() - 78);
    Frame frame = new Frame(area, x, y);
    Lettering.draw(graphics, title, Theme.TITLE, Theme.INK, area.getCenterX(), 21, 0.5);
    for (double tick : y.ticks().keySet()) {
      graphics.setColor(new Color(tick == 0 ? 0xbbbbbb : 0xe8e8e8));
      graphics.draw(new Line2D.Double(area.x, frame.top(tick), area.getMaxX(), frame.top(tick)));
    }
    frame.paint(graphics, y.ticks());
    legend.paint(graphics);
    return frame;
  }

  static void line(Graphics2D graphics, Frame frame, double[] x, double[] y, Color colour) {
    Path2D line = new Path2D.Double();
    line.moveTo(frame.left(x[0]), frame.top(y[0]));
    for (int k = 1; k < x.length && Double.isFinite(y[k]); k++) {
      line.lineTo(frame.left(x[k]), frame.top(y[k]));
    }
    Graphics2D clipped = Marks.within(graphics, frame.area());
    clipped.setColor(colour);
    clipped.setStroke(Marks.SOLID);
    clipped.draw(line);
    clipped.dispose();
  }

  static void addLine(Legend legend, String name, Color colour) {
    legend.add(
        name,
        graphics -> {
          graphics.setColor(colour);
          graphics.setStroke(Marks.SOLID);
          graphics.draw(new Line2D.Double(-7, 0, 7, 0));
        });
  }
}
