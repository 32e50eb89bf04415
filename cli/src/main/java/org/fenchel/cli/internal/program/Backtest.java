package org.fenchel.cli.internal.program;

import java.util.Arrays;
import java.util.List;
import org.fenchel.io.portfolio.PriceTable;
import org.fenchel.portfolio.Returns;

/**
 * A table's returns, split into those that the estimates see and the newest ones.
 *
 * @param year the periods of a year, or NaN if that is not known
 */
public record Backtest(PriceTable table, int holdout, double year) {
  public Returns inSample() {
    return table.returns().withoutLast(holdout);
  }

  public Returns heldOut() {
    return table.returns().last(holdout);
  }

  public List<String> inSampleDates() {
    return table.dates().subList(0, table.dates().size() - holdout);
  }

  public List<String> heldOutDates() {
    return table.dates().subList(table.dates().size() - holdout, table.dates().size());
  }

  public double[] uniform() {
    double[] weights = new double[table.returns().assets().size()];
    Arrays.fill(weights, 1.0 / weights.length);
    return weights;
  }
}
