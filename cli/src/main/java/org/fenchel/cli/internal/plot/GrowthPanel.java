package org.fenchel.cli.internal.plot;

import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.List;
import org.fenchel.cli.internal.program.Backtest;
import org.fenchel.portfolio.Allocation;
import org.fenchel.portfolio.Performance;
import org.fenchel.portfolio.Returns;

/** The cumulative returns of a portfolio and of the uniform one: held out, if any returns are. */
final class GrowthPanel implements Panel {
  private static final int WIDTH = 480;

  private final Allocation allocation;
  private final Backtest test;

  GrowthPanel(Allocation allocation, Backtest test) {
    this.allocation = allocation;
    this.test = test;
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void paint(Graphics2D graphics) {
    boolean held = test.holdout() > 0;
    Returns returns = held ? test.heldOut() : test.inSample();
    List<String> dates = held ? test.heldOutDates() : test.inSampleDates();
    double[] own = percents(returns.performanceOf(allocation.weights()));
    double[] uniform = percents(returns.performanceOf(test.uniform()));
    double[] periods = new double[own.length];
    Arrays.setAll(periods, t -> t);
    Legend legend = new Legend(WIDTH);
    PortfolioFigure.addLine(legend, "portfolio", Theme.BLUE);
    PortfolioFigure.addLine(legend, "uniform", Theme.ORANGE);
    String span =
        Lettering.tame(dates.get(0), 20) + " to " + Lettering.tame(dates.get(dates.size() - 1), 20);
    Frame frame =
        PortfolioFigure.chart(
            graphics,
            held ? "Held out" : "In sample, with nothing held out",
            WIDTH,
            new Axis("period, " + span, 0, returns.periods(), 1),
            Axis.around("cumulative return, %", own, uniform),
            legend);
    PortfolioFigure.line(graphics, frame, periods, uniform, Theme.ORANGE);
    PortfolioFigure.line(graphics, frame, periods, own, Theme.BLUE);
  }

  private static double[] percents(Performance performance) {
    double[] cumulative = performance.cumulativeReturns();
    double[] percents = new double[cumulative.length + 1];
    Arrays.setAll(percents, t -> t == 0 ? 0 : 100 * cumulative[t - 1]);
    return percents;
  }
}
