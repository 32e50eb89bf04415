package org.fenchel.program.internal;

import java.util.Arrays;
import org.fenchel.kernel.SparseMatrix;

/**
 * The sizes below which a residual is not taken relative to its own limit or cost. They come from
 * the program's sides and costs in {@link CurtisReidScaling}, so they follow a change of units.
 */
public final class ResidualScales {
  /** Numbers in the data below this share of a floor are taken for noise. */
  private static final double NOISE = 1e-8;

  /** A floor is no more than so many times the median side or cost. */
  private static final double MOST_TIMES = 10;

  /** And it is no less than this share of the least one. */
  private static final double LEAST_SHARE = 1e-3;

  /** A median is taken of at most so many numbers. */
  private static final int SAMPLE = 4096;

  private final double[] rowUnits;
  private final double[] columnUnits;
  private final double[] rowNorms;
  private final double costNorm;
  private final Spread sides;
  private final Spread costs;
  private final double objective;

  /** The least, median and largest of the sizes that are neither zero nor infinite, or NaN. */
  private record Spread(double least, double median, double largest) {
    static Spread of(double[] values) {
      int count = 0;
      double least = Double.POSITIVE_INFINITY;
      double largest = 0;
      for (double value : values) {
        if (value != 0 && Double.isFinite(value)) {
          values[count++] = Math.abs(value);
          least = Math.min(least, Math.abs(value));
          largest = Math.max(largest, Math.abs(value));
        }
      }
      if (count == 0) {
        return around(Double.NaN);
      }
      double[] sample = new double[Math.min(count, SAMPLE)];
      for (int k = 0; k < sample.length; k++) {
        sample[k] = values[(int) ((long) k * count / sample.length)];
      }
      Arrays.sort(sample);
      return new Spread(least, sample[(sample.length - 1) / 2], largest);
    }

    static Spread around(double value) {
      return new Spread(value, value, value);
    }

    boolean isEmpty() {
      return Double.isNaN(median);
    }

    /** Returns the size nearest to a nominal one that suits data in this unit. */
    double floor(double nominal, double unit) {
      return Math.min(MOST_TIMES * median * unit, Math.max(nominal, LEAST_SHARE * least * unit));
    }
  }

  public ResidualScales(ProblemData form) {
    this(form, CurtisReidScaling.of(form, CurtisReidScaling.PASSES));
  }

  ResidualScales(ProblemData form, CurtisReidScaling units) {
    rowUnits = units.rows();
    columnUnits = units.columns();
    rowNorms = SparseProduct.rowUnits(form.a());
    double largestCost =
        Math.max(ProblemData.largest(form.c()), ProblemData.largest(form.q().values()));
    costNorm = largestCost > 0 ? largestCost : 1;
    double[] values = form.curvatures();
    Arrays.setAll(values, j -> values[j] * columnUnits[j] * columnUnits[j]);
    double curvature = Spread.of(values).median;
    Arrays.setAll(values, j -> form.c()[j] * columnUnits[j]);
    Spread linear = Spread.of(values);
    Spread stated = Spread.of(sidesOf(form));
    // A quadratic term turns a cost into a distance, and a distance into a cost.
    double distance = linear.median / curvature;
    sides = stated.isEmpty() ? Spread.around(distance > 0 ? distance : 1) : stated;
    double slope = curvature * sides.least;
    costs = linear.isEmpty() ? Spread.around(slope > 0 ? slope : 1) : linear;
    objective = costs.least * (distance < sides.least ? distance : sides.least);
  }

  private double[] sidesOf(ProblemData form) {
    SparseMatrix a = form.a();
    double[] all = new double[2 * (form.rows() + form.columns())];
    int count = 0;
    for (int i = 0; i < form.rows(); i++) {
      if (a.rowStarts()[i + 1] > a.rowStarts()[i]) {
        all[count++] = form.rowLower()[i] / rowUnits[i];
        all[count++] = form.rowUpper()[i] / rowUnits[i];
      }
    }
    for (int j = 0; j < form.columns(); j++) {
      all[count++] = form.lower()[j] / columnUnits[j];
      all[count++] = form.upper()[j] / columnUnits[j];
    }
    return all;
  }

  /** Returns what is added to the size of a row's limit, to scale its violation. */
  public double row(int i) {
    return sides.floor(Math.min(1, rowNorms[i]), rowUnits[i]);
  }

  /** Returns the least number of the data that matters to a row. */
  public double leastLimit(int i) {
    return Math.max(NOISE * row(i), sides.least * rowUnits[i]);
  }

  /** Returns the most that a row is allowed for rounding: the largest side, in its unit. */
  public double rowCeiling(int i) {
    return sides.largest * rowUnits[i];
  }

  /** Returns what is added to the size of a variable, to say how far off a bound is. */
  public double variable(int j) {
    return Math.max(1, LEAST_SHARE * sides.least * columnUnits[j]);
  }

  /** Returns the least value of a variable that matters. */
  double leastValue(int j) {
    return sides.least * columnUnits[j];
  }

  /** Returns what is added to the size of a cost, to scale its reduced cost. */
  public double cost(int j) {
    return costs.floor(Math.min(1, costNorm), 1 / columnUnits[j]);
  }

  /** Returns the least cost that matters to a variable. */
  public double leastCost(int j) {
    return Math.max(NOISE * cost(j), costs.least / columnUnits[j]);
  }

  /** Returns the median cost, in a variable's unit. */
  double typicalCost(int j) {
    return costs.median / columnUnits[j];
  }

  /** Returns the least cost times the least side, below whose rounding an objective is zero. */
  public double objective() {
    return objective;
  }
}
