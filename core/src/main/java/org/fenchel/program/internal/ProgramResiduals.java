package org.fenchel.program.internal;

import java.util.OptionalDouble;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * How good a primal and dual point is for a program as its user stated it. It is measured again in
 * place, so an iteration allocates nothing.
 *
 * <p>Each residual is the worst over the rows or columns, each relative to its own limit or cost
 * plus one of the {@link ResidualScales}. One large number elsewhere in the program therefore hides
 * nothing.
 */
public final class ProgramResiduals {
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

  /**
   * Where the objective's terms cancel to less than one part in this many, as an offset makes them,
   * the residuals must be smaller in proportion.
   */
  private static final double CANCELLATION = 100;

  private final ProblemData form;
  private final ResidualScales residualScales;
  private final double tolerance;
  private final LagrangianBound dualBound;
  private final boolean isConstant;
  private final double[] x;
  private final double[] y;
  private final SparseProduct activities;
  private final SparseProduct reducedCosts;
  private @Nullable SparseMatrix transpose;
  private double objective;
  private double quadratic;
  private double dualObjective;
  private double primalResidual;
  private double dualResidual;
  private double primalViolationCost;
  private double dualViolationCost;

  /** The sizes of the objective's terms before they cancel, and of the dual objective's. */
  private double primalTerms;

  private double dualTerms;

  /** The largest violation relative to all of its row's terms. */
  private double backwardError;

  /** Measures for the default tolerance of the methods that factorise. */
  public ProgramResiduals(ProblemData form) {
    this(form, new ResidualScales(form), 1e-8);
  }

  /** The tolerance sets the gap's floor, so that a gap at the level of rounding meets it. */
  public ProgramResiduals(ProblemData form, ResidualScales residualScales, double tolerance) {
    this.form = form;
    this.residualScales = residualScales;
    this.tolerance = tolerance;
    dualBound = new LagrangianBound(form, residualScales);
    isConstant = form.isLinear() && ProblemData.largest(form.c()) == 0;
    x = new double[form.columns()];
    y = new double[form.rows()];
    activities = new SparseProduct(y.length);
    reducedCosts = new SparseProduct(x.length);
  }

  /**
   * Measures a point, after moving {@code x} within its bounds and dropping each {@code yᵢ} that
   * prices a limit which is not there. Longer arrays are read as far as the program goes.
   */
  public ProgramResiduals of(double[] primal, double[] dual) {
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(form.lower()[j], Math.min(form.upper()[j], primal[j]));
    }
    activities.clear().add(form.a(), x);
    reducedCosts.clear().add(form.q(), x);
    quadratic = 0;
    primalTerms = 0;
    double steepest = 1;
    objective = form.constant();
    for (int j = 0; j < x.length; j++) {
      double cost = Math.abs(form.c()[j]);
      quadratic += 0.5 * x[j] * reducedCosts.sums[j];
      objective += form.c()[j] * x[j];
      primalTerms += Math.abs(x[j]) * (cost + reducedCosts.sizes[j]);
      steepest =
          Math.max(steepest, (cost + Math.abs(reducedCosts.sums[j])) / residualScales.cost(j));
    }
    objective += quadratic;
    dualObjective = form.constant() - quadratic;
    measureRows(dual);
    reducedCosts.subtractTransposed(form.a(), y);
    measureColumns(steepest);
    return this;
  }

  private void measureRows(double[] dual) {
    primalResidual = 0;
    primalViolationCost = 0;
    dualTerms = 0;
    backwardError = 0;

    for (int i = 0; i < y.length; i++) {
      double floor = residualScales.row(i);
      double allowance = ROUNDING * activities.sizes[i];
      if (allowance > residualScales.rowCeiling(i)) {
        allowance = residualScales.rowCeiling(i);
        activities.sums[i] = SparseProduct.precisely(0, form.a(), i, x);
      }
      double value = activities.sums[i];
      double nearest = Math.max(form.rowLower()[i], Math.min(form.rowUpper()[i], value));
      double violation = Math.abs(value - nearest);
      double terms = Math.abs(nearest) + activities.sizes[i];
      double scale =
          Math.min(
              floor + Math.abs(nearest) + allowance, OWN * (terms + residualScales.leastLimit(i)));
      primalResidual = Math.max(primalResidual, violation / scale);
      backwardError = Math.max(backwardError, violation / (floor + terms));
      double priced = dual[i] > 0 ? form.rowLower()[i] : form.rowUpper()[i];
      // With a constant objective, y = 0 is exactly optimal.
      y[i] = !isConstant && isNear(priced, nearest, Math.max(1, floor)) ? dual[i] : 0;
      if (y[i] != 0) {
        dualObjective += y[i] * priced;
        dualTerms += Math.abs(y[i] * priced);
        primalViolationCost += y[i] * (value - nearest);
      }
    }
  }

  private void measureColumns(double steepest) {
    dualResidual = 0;
    dualViolationCost = 0;
    for (int j = 0; j < x.length; j++) {
      double cost = form.c()[j];
      double floor = residualScales.cost(j);
      double z = reducedCosts.sums[j] + cost;
      double allowance = ROUNDING * reducedCosts.sizes[j];
      if (allowance > steepest * floor) {
        allowance = steepest * floor;
        z =
            -SparseProduct.precisely(
                -SparseProduct.precisely(cost, form.q(), j, x), columns(), j, y);
      }
      reducedCosts.sums[j] = z;
      double priced = z > 0 ? form.lower()[j] : form.upper()[j];
      if (isNear(priced, x[j], residualScales.variable(j))) {
        dualObjective += z * priced;
        dualTerms += Math.abs(z * priced);
      } else {
        double scale =
            Math.min(
                floor + Math.abs(cost) + allowance,
                OWN * (Math.abs(cost) + reducedCosts.sizes[j] + residualScales.leastCost(j)));
        dualResidual = Math.max(dualResidual, Math.abs(z) / scale);
        dualViolationCost += z * x[j];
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
  private static boolean isNear(double side, double value, double floor) {
    return Math.abs(side - value) <= FAR * (floor + Math.abs(value));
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

  /** Returns the dual objective, which is a bound only up to the dual residual. */
  public double dualObjective() {
    return dualObjective;
  }

  /** Returns a number that the optimum is not below, if the dual point proves one. */
  public OptionalDouble lowerBound() {
    return dualBound.of(x, y, reducedCosts, quadratic);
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
    return Math.max(worth() / scale(), Math.max(primalResidual, dualResidual));
  }

  private double worth() {
    double violationCost = Math.max(Math.abs(primalViolationCost), Math.abs(dualViolationCost));
    return Math.max(violationCost, backwardError * primalTerms / CANCELLATION);
  }

  /**
   * Returns how uncertain the objective is, if that exceeds the tolerance although the gap does not
   * show it. Two objectives that are lost in the same rounding errors can be equal by chance.
   */
  OptionalDouble hiddenRounding() {
    double allowed = tolerance * Math.max(Math.abs(objective), Math.abs(dualObjective));
    double uncertainty = Math.max(worth(), Rounding.EPSILON * (primalTerms + dualTerms));
    return uncertainty > allowed && Math.abs(objective - dualObjective) <= allowed
        ? OptionalDouble.of(uncertainty)
        : OptionalDouble.empty();
  }

  /**
   * Returns how many times further the point is, at least, from feasible than its violations {@code
   * v} suggest: {@code ‖|A|ᵀ|v|‖ / ‖Aᵀv‖} in natural units. It is large where the violated rows
   * nearly depend on each other, so that mending one breaks the next.
   */
  double amplification() {
    if (backwardError <= Rounding.allowance(1, x.length)) {
      return 1;
    }
    double[] weights = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      double value = activities.sums[i];
      double violation = value - Math.max(form.rowLower()[i], Math.min(form.rowUpper()[i], value));
      weights[i] = violation / residualScales.leastLimit(i) / residualScales.leastLimit(i);
    }
    SparseProduct pull = new SparseProduct(x.length).subtractTransposed(form.a(), weights);
    double net = 0;
    double gross = 0;
    for (int j = 0; j < x.length; j++) {
      net += Math.pow(pull.sums[j] * residualScales.leastValue(j), 2);
      gross += Math.pow(pull.sizes[j] * residualScales.leastValue(j), 2);
    }
    return gross > 0 ? Math.sqrt(gross / net) : 1;
  }

  /** Returns the least tolerance that this point meets. */
  public double error() {
    return Math.max(residual(), Math.abs(objective - dualObjective) / scale());
  }

  private double scale() {
    return Math.max(floor(), Math.max(Math.abs(objective), Math.abs(dualObjective)));
  }

  private double floor() {
    double magnitude =
        Math.abs(form.constant()) + primalTerms + dualTerms + residualScales.objective();
    return gapFloor(magnitude, (long) x.length + y.length, tolerance);
  }

  /** Returns the floor with which the rounding of terms of this total size is just tolerated. */
  public static double gapFloor(double magnitude, long terms, double tolerance) {
    return Math.min(magnitude, Rounding.allowance(magnitude, terms) / tolerance);
  }

  public Measurement measurement() {
    return Measurement.ofProgram(
        objective, dualObjective, lowerBound(), floor(), residual(), false);
  }
}
