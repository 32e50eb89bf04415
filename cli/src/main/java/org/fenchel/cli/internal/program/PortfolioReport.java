package org.fenchel.cli.internal.program;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.cli.internal.Excerpts;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.plot.PortfolioFigure;
import org.fenchel.portfolio.Allocation;
import org.fenchel.portfolio.Market;
import org.fenchel.portfolio.Performance;
import org.fenchel.portfolio.Portfolio;
import org.fenchel.portfolio.Returns;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopReason;
import org.jspecify.annotations.Nullable;

/** A portfolio's weights, its record beside the uniform one's, and the frontier. */
final class PortfolioReport {
  private static final int LISTED = 30;
  private static final int LABEL = 24;
  private static final int CELL = 13;

  /** The figures of a record: the JSON field, and the row of the table. */
  private static final String[][] FIGURES = {
    {"mean_return", "mean per period"},
    {"volatility", "volatility per period"},
    {"annual_return", "mean a year"},
    {"annual_volatility", "volatility a year"},
    {"total_return", "total return"},
    {"max_drawdown", "largest drawdown"}
  };

  private final Result<Allocation> result;
  private final PortfolioFlags.Strategy strategy;
  private final Portfolio problem;
  private final Backtest test;
  private final Report report;
  private final Market market;

  PortfolioReport(
      Result<Allocation> result,
      PortfolioFlags.Strategy strategy,
      Portfolio problem,
      Market market,
      Backtest test) {
    this.result = result;
    this.strategy = strategy;
    this.problem = problem;
    this.market = market;
    this.test = test;
    Map<String, Double> attainable = new LinkedHashMap<>();
    attainable.put("lowest", problem.lowestReturn());
    attainable.put("highest", problem.highestReturn());
    this.report =
        fields(result, strategy, test)
            .field("shrinkage", market.shrinkage())
            .field("attainable_return", Double.isNaN(problem.highestReturn()) ? null : attainable);
  }

  /** Returns the fields that every report has, with {@code null} for those that need a market. */
  static Report fields(Result<?> result, PortfolioFlags.Strategy strategy, Backtest test) {
    return Report.of(result)
        .field("strategy", PriceFlags.spelling(strategy))
        .field("weights", null)
        .field("shrinkage", null)
        .field("periods_per_year", test.year())
        .field("attainable_return", null)
        .field("dropped_assets", test.table().droppedAssets())
        .field("dropped_periods", test.table().droppedPeriods())
        .field("in_sample", null)
        .field("out_of_sample", null);
  }

  Report infeasible() {
    return report.field("objective", null);
  }

  /** Says which limit cannot be met, and what can. */
  String impossibility() {
    StopReason limit = result.stopReasons().get(0);
    if (Double.isNaN(problem.highestReturn())) {
      int n = market.assets().size();
      return "infeasible: "
          + (n == 1 ? "1 weight" : n + " weights")
          + " of at most "
          + Numbers.brief(limit.value(), 9)
          + " cannot add up to 1. The cap must be at least 1/"
          + n
          + " = "
          + Numbers.brief(limit.threshold(), 9)
          + ".";
    }
    return "infeasible: the target is a mean return of "
        + Numbers.brief(limit.value(), 6)
        + " per period"
        + (hasYear() ? " (" + Numbers.brief(limit.value() * test.year(), 6) + " a year)" : "")
        + ", and these weights attain "
        + range(1)
        + (hasYear() ? " (" + range(test.year()) + " a year)." : ".");
  }

  /** Rounds the upper end down, so that it can be typed in as a target. */
  private String range(double periods) {
    MathContext down = new MathContext(6, RoundingMode.FLOOR);
    double exact = problem.highestReturn() * periods;
    double highest = new BigDecimal(exact + 1e-14 * Math.abs(exact), down).doubleValue();
    return problem.lowestReturn() == problem.highestReturn()
        ? "only " + Numbers.brief(highest, 6)
        : Numbers.brief(problem.lowestReturn() * periods, 6) + " to " + Numbers.brief(highest, 6);
  }

  private boolean hasYear() {
    return !Double.isNaN(test.year());
  }

  Report solved(@Nullable Result<List<Allocation>> frontier) {
    Allocation chosen = result.solution();
    report.field("weights", byName(chosen));
    if (strategy != PortfolioFlags.Strategy.UNIFORM) {
      report.line(ResultText.summary(result));
      String shrunk = ", with the covariance shrunk by " + Numbers.brief(market.shrinkage(), 3);
      report.line("That is the variance per period" + (market.shrinkage() > 0 ? shrunk : "") + ".");
      report.line("");
    }
    listWeights(chosen);
    compare(chosen.weights());
    if (frontier != null) {
      trace(frontier);
    }
    return report;
  }

  private static Map<String, Double> byName(Allocation allocation) {
    Map<String, Double> named = new LinkedHashMap<>();
    double[] w = allocation.weights();
    for (int i = 0; i < w.length; i++) {
      named.put(allocation.assets().get(i), w[i]);
    }
    return named;
  }

  private void listWeights(Allocation chosen) {
    double[] w = chosen.weights();
    List<Integer> held = PortfolioFigure.holdings(w);
    String of = held.size() + " of " + w.length + (w.length == 1 ? " asset" : " assets");
    report.line("The " + PriceFlags.spelling(strategy) + " portfolio holds " + of + ":");
    double rest = 0;
    for (int rank = 0; rank < held.size(); rank++) {
      int i = held.get(rank);
      if (rank < LISTED) {
        String name = Excerpts.printable(chosen.assets().get(i), LABEL - 2);
        report.line(row("  " + name, percent(w[i], 2)));
      } else {
        rest += w[i];
      }
    }
    if (held.size() > LISTED) {
      report.line(row("  " + (held.size() - LISTED) + " more", percent(rest, 2)));
    }
  }

  private void compare(double[] w) {
    List<String> titles = new ArrayList<>(List.of("in sample", "uniform"));
    List<double[]> columns = new ArrayList<>();
    report.line("");
    record("in_sample", "In sample", test.inSample(), test.inSampleDates(), w, columns);
    if (test.holdout() > 0) {
      titles.addAll(List.of("held out", "uniform"));
      record("out_of_sample", "Held out", test.heldOut(), test.heldOutDates(), w, columns);
    }
    report.line(row("", titles.toArray(new String[0])));
    for (int figure = 0; figure < FIGURES.length; figure++) {
      String[] cells = new String[columns.size()];
      for (int j = 0; j < cells.length; j++) {
        cells[j] = percent(columns.get(j)[figure], figure < 2 ? 4 : 2);
      }
      if (hasYear() || !FIGURES[figure][0].startsWith("annual")) {
        report.line(row("  " + FIGURES[figure][1], cells));
      }
    }
    String k = Numbers.brief(test.year(), 6);
    report.line(
        hasYear()
            ? "A year is "
                + k
                + " periods: "
                + k
                + " times the mean, sqrt("
                + k
                + ") times the volatility."
            : "For figures a year, give --periods-per-year.");
    report.line("Weights are restored before every period, at no cost.");
  }

  private void record(
      String field,
      String title,
      Returns returns,
      List<String> dates,
      double[] w,
      List<double[]> columns) {
    String last = dates.get(dates.size() - 1);
    Map<String, Object> sample = new LinkedHashMap<>();
    sample.put("periods", returns.periods());
    sample.put("first", dates.get(0));
    sample.put("last", last);
    for (String who : List.of("portfolio", "uniform")) {
      Performance fared = returns.performanceOf(who.equals("uniform") ? test.uniform() : w);
      double[] values = {
        fared.meanReturn(),
        fared.volatility(),
        fared.meanReturn() * test.year(),
        fared.volatility() * Math.sqrt(test.year()),
        fared.totalReturn(),
        fared.maxDrawdown()
      };
      Map<String, Double> figures = new LinkedHashMap<>();
      for (int figure = 0; figure < values.length; figure++) {
        figures.put(FIGURES[figure][0], values[figure]);
      }
      sample.put(who, figures);
      columns.add(values);
    }
    String count = returns.periods() + (returns.periods() == 1 ? " return, " : " returns, ");
    report.field(field, sample);
    report.line(Excerpts.printable(title + ": " + count + dates.get(0) + " to " + last + ".", 200));
  }

  private void trace(Result<List<Allocation>> frontier) {
    double periods = hasYear() ? test.year() : 1;
    int decimals = hasYear() ? 2 : 4;
    report
        .line("")
        .line("The efficient frontier in sample, " + (hasYear() ? "a year:" : "per period:"));
    report.line(row("", "mean", "volatility", "assets held", "gap").substring(LABEL));
    List<Map<String, Object>> points = new ArrayList<>();
    for (Allocation point : frontier.solution()) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("mean_return", point.meanReturn());
      fields.put("volatility", point.volatility());
      fields.put("variance", point.variance());
      fields.put("lower_bound", point.lowerBound());
      fields.put("gap", point.gap());
      fields.put("weights", byName(point));
      points.add(fields);
      String line =
          row(
              "",
              percent(point.meanReturn() * periods, decimals),
              percent(point.volatility() * Math.sqrt(periods), decimals),
              Integer.toString(PortfolioFigure.holdings(point.weights()).size()),
              Numbers.brief(point.gap().orElse(Double.NaN), 1));
      report.line(line.substring(LABEL));
    }
    report.field("frontier_status", frontier.status().toString()).field("frontier", points);
  }

  private static String row(String label, String... cells) {
    StringBuilder row = new StringBuilder(label).append(" ".repeat(LABEL - label.length()));
    for (String cell : cells) {
      row.append(" ".repeat(Math.max(1, CELL - cell.length()))).append(cell);
    }
    return row.toString();
  }

  private static String percent(double share, int decimals) {
    if (!(Math.abs(share) < 1e5)) {
      return Double.isFinite(100 * share) ? Numbers.brief(100 * share, 3) + "%" : "-";
    }
    return new BigDecimal(100 * share).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString()
        + "%";
  }
}
