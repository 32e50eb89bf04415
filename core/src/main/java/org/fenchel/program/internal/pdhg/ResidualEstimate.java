package org.fenchel.program.internal.pdhg;

import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.saddle.PrimalDualPoint;
import org.fenchel.program.internal.ProgramResiduals;
import org.fenchel.solver.internal.Measurement;

/**
 * An {@link ProgramResiduals} made of kernel calls on the scaled program, so that a check brings
 * only numbers from a device. It is a little more lenient, proves no bound, and keeps the
 * multiplier of a far limit.
 */
final class ResidualEstimate {
  private final SaddleProblem saddle;
  private final double constant;
  private final double objectiveUnit;
  private final double objectiveFloor;
  private final double tolerance;
  private final Csr sizesOfA;
  private final Csr sizesOfTranspose;
  private final Csr sizesOfQ;
  private final Dense rowFloors;
  private final Dense boundFloors;
  private final Dense rowCeilings;
  private final Dense costFloors;
  private final Dense sizesOfC;
  private final Dense reach;
  private final Dense leastLimits;
  private final Dense leastCosts;
  private final Dense rowTerms;
  private final Dense columnTerms;
  private double primal;
  private double dual;
  private double bound;
  private double primalViolationCost;
  private double dualViolationCost;
  private double rowGap;
  private double terms;
  private double gapScale;

  ResidualEstimate(ScaledProgram scaled, SaddleProblem saddle) {
    this.saddle = saddle;
    constant = scaled.form.constant();
    objectiveUnit = scaled.objectiveUnit;
    objectiveFloor = scaled.objectiveFloor;
    tolerance = scaled.tolerance;
    sizesOfA = sizes(saddle.a);
    sizesOfTranspose = sizes(saddle.transpose);
    sizesOfQ = sizes(saddle.q);
    rowFloors = SaddleProblem.vector(scaled.rowFloors, saddle.site);
    boundFloors = SaddleProblem.vector(scaled.boundFloors, saddle.site);
    reach = saddle.site.zeros(saddle.c.length());
    rowCeilings = SaddleProblem.vector(scaled.rowCeilings, saddle.site);
    costFloors = SaddleProblem.vector(scaled.costFloors, saddle.site);
    sizesOfC = saddle.site.zeros(saddle.c.length());
    abs(saddle.c, sizesOfC);
    leastLimits = SaddleProblem.vector(scaled.leastLimits, saddle.site);
    leastCosts = SaddleProblem.vector(scaled.leastCosts, saddle.site);
    rowTerms = saddle.site.zeros(leastLimits.length());
    columnTerms = saddle.site.zeros(leastCosts.length());
  }

  private Csr sizes(Csr matrix) {
    Dense values = saddle.site.zeros(matrix.values().length());
    abs(matrix.values(), values);
    return new Csr(
        matrix.rows(),
        matrix.columns(),
        matrix.rowStarts(),
        matrix.columnIndices(),
        values,
        matrix.repeats());
  }

  private static void abs(Dense v, Dense out) {
    out.scale(-1, v);
    Elementwise.maximum(v, out, out);
  }

  /** Measures a point whose multipliers price the given limits. */
  Measurement of(PrimalDualPoint point, Dense priced) {
    Dense z = saddle.perColumn[0];
    Dense sizesOfX = saddle.perColumn[1];
    double quadratic = 0.5 * saddle.curvature(point.x(), z);
    double objective = (constant + quadratic + saddle.c.dot(point.x())) / objectiveUnit;
    bound = constant - quadratic;
    abs(point.x(), sizesOfX);
    measureRows(point, priced, sizesOfX);
    measureColumns(point, sizesOfX, z);
    double dualObjective = bound / objectiveUnit;
    double magnitude = (Math.abs(constant) + terms + objectiveFloor) / objectiveUnit;
    double floor =
        ProgramResiduals.gapFloor(magnitude, (long) z.length() + priced.length(), tolerance);
    gapScale = Math.max(floor, Math.max(Math.abs(objective), Math.abs(dualObjective)));
    primal = Math.max(primal, Math.abs(primalViolationCost) / objectiveUnit / gapScale);
    dual = Math.max(dual, Math.abs(dualViolationCost) / objectiveUnit / gapScale);
    return Measurement.ofProgram(
        objective, dualObjective, OptionalDouble.empty(), floor, Math.max(primal, dual), true);
  }

  /**
   * Returns the error that moving {@code y} would mend, over that which moving {@code x} would: the
   * rows' residual or their share of the gap, over the columns'.
   */
  double imbalance(PrimalDualPoint point, Dense priced) {
    Measurement whole = of(point, priced);
    double bothGaps = whole.objective() - bound / objectiveUnit;
    double rows = Math.max(primal, Math.abs(rowGap) / gapScale);
    double columns = Math.max(dual, Math.abs(bothGaps - rowGap) / gapScale);
    return (rows + Math.ulp(1.0)) / (columns + Math.ulp(1.0));
  }

  private void measureRows(PrimalDualPoint point, Dense priced, Dense sizesOfX) {
    Dense violation = saddle.perRow[0];
    Dense nearest = saddle.perRow[1];
    Dense scale = saddle.perRow[2];
    Products.sparse(1, saddle.a, point.x(), 0, violation);
    double worth = priced.dot(point.y());
    bound += worth;
    rowGap = (violation.dot(point.y()) - worth) / objectiveUnit;
    saddle.limits.box.project(violation, nearest);
    violation.combine(1, violation, -1, nearest);
    primalViolationCost = violation.dot(point.y());
    abs(nearest, scale);
    Dense allowance = nearest;
    Products.sparse(1, sizesOfA, sizesOfX, 0, rowTerms);
    allowance.scale(ProgramResiduals.ROUNDING, rowTerms);
    rowTerms.combine(1, rowTerms, 1, scale);
    rowTerms.combine(ProgramResiduals.OWN, rowTerms, ProgramResiduals.OWN, leastLimits);
    Elementwise.minimum(allowance, rowCeilings, allowance);
    scale.combine(1, scale, 1, rowFloors);
    scale.combine(1, scale, 1, allowance);
    Elementwise.minimum(scale, rowTerms, scale);
    violation.divide(violation, scale);
    primal = violation.normInfinity();
  }

  /** Takes {@code Qx} in {@code z}. */
  private void measureColumns(PrimalDualPoint point, Dense sizesOfX, Dense z) {
    Dense scale = saddle.perColumn[2];
    abs(z, scale);
    scale.combine(1, scale, 1, sizesOfC);
    scale.divide(scale, costFloors);
    double steepest = Math.max(1, scale.normInfinity());
    z.combine(1, z, 1, saddle.c);
    Products.sparse(-1, saddle.transpose, point.y(), 1, z);
    reach.combine(ProgramResiduals.FAR, boundFloors, ProgramResiduals.FAR, sizesOfX);
    price(z, point.x(), saddle.bounds.box.lower(), 1);
    price(z, point.x(), saddle.bounds.box.upper(), -1);
    dualViolationCost = z.dot(point.x());
    Dense sizesOfY = saddle.perRow[0];
    Dense allowance = saddle.perColumn[3];
    abs(point.y(), sizesOfY);
    Products.sparse(1, sizesOfTranspose, sizesOfY, 0, columnTerms);
    Products.sparse(1, sizesOfQ, sizesOfX, 1, columnTerms);
    allowance.scale(ProgramResiduals.ROUNDING, columnTerms);
    columnTerms.combine(1, columnTerms, 1, sizesOfC);
    terms = columnTerms.dot(sizesOfX);
    columnTerms.combine(ProgramResiduals.OWN, columnTerms, ProgramResiduals.OWN, leastCosts);
    scale.scale(steepest, costFloors);
    Elementwise.minimum(allowance, scale, allowance);
    scale.combine(1, costFloors, 1, sizesOfC);
    scale.combine(1, scale, 1, allowance);
    Elementwise.minimum(scale, columnTerms, scale);
    z.divide(z, scale);
    dual = z.normInfinity();
  }

  /**
   * Moves the reduced costs of one sign from {@code z} into the bound, where their side is near.
   */
  private void price(Dense z, Dense x, Dense side, int sign) {
    Dense part = saddle.perColumn[2];
    Dense work = saddle.perColumn[3];
    // work = 1 where the side is within reach of x, and 0 elsewhere
    work.combine(sign, side, -sign, x);
    work.combine(1, work, 1, reach);
    Elementwise.sign(work, work);
    ProximalMaps.clamp(work, 0, 1, work);
    part.scale(sign, z);
    ProximalMaps.clamp(part, 0, Double.POSITIVE_INFINITY, part);
    part.multiply(part, work);
    z.combine(1, z, -sign, part);
    // An infinite side has no part, and is made finite so that their product is 0.
    ProximalMaps.clamp(side, -Float.MAX_VALUE, Float.MAX_VALUE, work);
    bound += sign * part.dot(work);
  }
}
