package org.fenchel.program.internal;

import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * How good a primal and dual point is for a program as its user stated it. It is measured again in
 * place, so an iteration allocates nothing.
 *
 * <p>Each residual is the worst over the rows or columns, each relative to its own limit or cost.
 * One large number elsewhere in the program therefore hides nothing.
 */
public final class Assessment {
  /**
   * The share of a sum's terms that counts toward its scale, so that rounding is no violation. It
   * counts only up to the size of the data, or a point far enough out would pass for feasible.
   * Larger sums are taken again in twice the precision.
   */
  public static final double ROUNDING = 1e-6;

  /** A side this many times further off than the value is large stands for "none". */
  public static final double FAR = 1e4;

  /**
   * No scale is more than this many times a sum's own terms plus the least number in the data. A
   * limit or cost below the tolerance could otherwise be ignored, however much it is worth.
   */
  public static final double OWN = 100;

  /** Numbers in the data below this share of the floor are taken for noise. */
  private static final double NOISE = 1e-8;

  private final Form form;
  private final double[] leastLimits;
  private final double leastCost;
  private final double[] rowFloors;
  private final double costFloor;
  private final double largestSide;
  private final double[] x;
  private final double[] y;
  private final Tally activities;
  private final Tally reducedCosts;
  private @Nullable SparseMatrix transpose;
  private double objective;
  private double bound;
  private double primalResidual;
  private double dualResidual;
  private double primalLeak;
  private double dualLeak;

  public Assessment(Form form) {
    this.form = form;
    rowFloors = Tally.rowUnits(form.a());
    for (int i = 0; i < rowFloors.length; i++) {
      rowFloors[i] = floor(rowFloors[i]);
    }
    costFloor = floor(Math.max(Form.largest(form.c()), Form.largest(form.q().values())));
    double side = 0;
    for (double[] sides : List.of(form.rowLower(), form.rowUpper(), form.lower(), form.upper())) {
      for (double value : sides) {
        side = Double.isFinite(value) ? Math.max(side, Math.abs(value)) : side;
      }
    }
    largestSide = side;
    leastCost = Math.max(NOISE * costFloor, least(form.c(), costFloor));
    leastLimits = leastLimits(form);
    x = new double[form.columns()];
    y = new double[form.rows()];
    activities = new Tally(y.length);
    reducedCosts = new Tally(x.length);
  }

  /** Returns the least size that is not zero, if it is below {@code most}. */
  private static double least(double[] values, double most) {
    double least = most;
    for (double value : values) {
      least = value == 0 ? least : Math.min(least, Math.abs(value));
    }
    return least;
  }

  /** Returns, in each row's unit, the least value that a side of the program gives a variable. */
  private static double[] leastLimits(Form form) {
    double[] units = Tally.rowUnits(form.a());
    double least = least(form.lower(), least(form.upper(), 1));
    for (double[] limits : List.of(form.rowLower(), form.rowUpper())) {
      for (int i = 0; i < limits.length; i++) {
        least = limits[i] == 0 ? least : Math.min(least, Math.abs(limits[i]) / units[i]);
      }
    }
    return Form.times(Math.max(NOISE, least), units);
  }

  /** The 1 in "1 plus the limit", lowered where all of the data are smaller than that. */
  private static double floor(double norm) {
    return norm > 0 ? Math.min(1, norm) : 1;
  }

  /**
   * Measures a point, after moving {@code x} within its bounds and dropping each {@code yᵢ} that
   * prices a limit which is not there. Longer arrays are read as far as the program goes.
   */
  public Assessment of(double[] primal, double[] dual) {
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(form.lower()[j], Math.min(form.upper()[j], primal[j]));
    }
    activities.clear().add(form.a(), x);
    reducedCosts.clear().add(form.q(), x);
    double quadratic = 0;
    double largestSlope = 0;
    objective = form.constant();
    for (int j = 0; j < x.length; j++) {
      quadratic += 0.5 * x[j] * reducedCosts.sums[j];
      objective += form.c()[j] * x[j];
      largestSlope = Math.max(largestSlope, Math.abs(form.c()[j]) + Math.abs(reducedCosts.sums[j]));
    }
    objective += quadratic;
    bound = form.constant() - quadratic;
    measureRows(dual);
    reducedCosts.subtractTransposed(form.a(), y);
    measureColumns(Math.max(costFloor, largestSlope));
    return this;
  }

  private void measureRows(double[] dual) {
    primalResidual = 0;
    primalLeak = 0;
    for (int i = 0; i < y.length; i++) {
      double allowance = ROUNDING * activities.sizes[i];
      if (allowance > Math.max(rowFloors[i], largestSide)) {
        allowance = Math.max(rowFloors[i], largestSide);
        activities.sums[i] = Tally.precisely(0, form.a(), i, x);
      }
      double value = activities.sums[i];
      double nearest = Math.max(form.rowLower()[i], Math.min(form.rowUpper()[i], value));
      double scale =
          Math.min(
              rowFloors[i] + Math.abs(nearest) + allowance,
              OWN * (Math.abs(nearest) + activities.sizes[i] + leastLimits[i]));
      primalResidual = Math.max(primalResidual, Math.abs(value - nearest) / scale);
      double priced = dual[i] > 0 ? form.rowLower()[i] : form.rowUpper()[i];
      y[i] = isNear(priced, nearest) ? dual[i] : 0;
      if (y[i] != 0) {
        bound += y[i] * priced;
        primalLeak += y[i] * (value - nearest);
      }
    }
  }

  private void measureColumns(double largestSlope) {
    dualResidual = 0;
    dualLeak = 0;
    for (int j = 0; j < x.length; j++) {
      double cost = form.c()[j];
      double z = reducedCosts.sums[j] + cost;
      double allowance = ROUNDING * reducedCosts.sizes[j];
      if (allowance > largestSlope) {
        allowance = largestSlope;
        z = -Tally.precisely(-Tally.precisely(cost, form.q(), j, x), columns(), j, y);
      }
      reducedCosts.sums[j] = z;
      double priced = z > 0 ? form.lower()[j] : form.upper()[j];
      if (isNear(priced, x[j])) {
        bound += z * priced;
      } else {
        double scale =
            Math.min(
                costFloor + Math.abs(cost) + allowance,
                OWN * (Math.abs(cost) + reducedCosts.sizes[j] + leastCost));
        dualResidual = Math.max(dualResidual, Math.abs(z) / scale);
        dualLeak += z * x[j];
      }
    }
  }

  private SparseMatrix columns() {
    if (transpose == null) {
      transpose = form.a().transpose();
    }
    return transpose;
  }

  /** A bound of 1e15 would turn the rounding error of a multiplier into a wide gap. */
  private static boolean isNear(double side, double value) {
    return Math.abs(side - value) <= FAR * (1 + Math.abs(value));
  }

  /** Returns what is added to the size of a row's limit, to scale its violation. */
  public double rowFloor(int row) {
    return rowFloors[row];
  }

  /** Returns what is added to the size of a cost, to scale its reduced cost. */
  public double costFloor() {
    return costFloor;
  }

  /** Returns the least number of the data that matters to a row. */
  public double leastLimit(int row) {
    return leastLimits[row];
  }

  /** Returns the least cost that matters. */
  public double leastCost() {
    return leastCost;
  }

  /** Returns the size of the largest limit or bound that is there. */
  public double largestSide() {
    return largestSide;
  }

  public double[] x() {
    return x;
  }

  public double[] y() {
    return y;
  }

  public double[] activities() {
    return activities.sums;
  }

  public double[] reducedCosts() {
    return reducedCosts.sums;
  }

  public double objective() {
    return objective;
  }

  public double primalResidual() {
    return primalResidual;
  }

  public double dualResidual() {
    return dualResidual;
  }

  /**
   * Returns the largest of the two residuals and of what each is worth in the objective. Those two
   * amounts could otherwise cancel in the gap, and make a poor point look optimal.
   */
  public double residual() {
    double leak = Math.max(Math.abs(primalLeak), Math.abs(dualLeak)) / scale();
    return Math.max(leak, Math.max(primalResidual, dualResidual));
  }

  /** Returns the least tolerance that this point meets. */
  public double error() {
    return Math.max(residual(), Math.abs(objective - bound) / scale());
  }

  private double scale() {
    return Math.max(1, Math.max(Math.abs(objective), Math.abs(bound)));
  }

  public Measurement measurement() {
    return Measurement.ofProgram(objective, bound, OptionalDouble.of(bound), 1, residual(), false);
  }
}
