package org.fenchel.program.internal.pdhg;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.internal.Equilibration;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramResiduals;
import org.fenchel.program.internal.ResidualScales;

/**
 * A program in the order and the units that suit PDHG. In them {@code ‖A‖₂ ≤ 1} and {@code ‖Q‖₂ ≤
 * 1}, and the limits and a linear program's costs have norms of at most 1.
 */
final class ScaledProgram {
  private static final int RUIZ_PASSES = 10;
  private static final double SINGLE_RANGE = 1e25;

  /** Sizes within this factor of 1 are left as they are. */
  private static final double USUAL = 100;

  final ProblemData form;
  final SparseMatrix transpose;

  /** What the objective was multiplied by. */
  final double objectiveUnit;

  /**
   * What an {@link ProgramResiduals} adds to the size of each limit, bound and cost, in these
   * units.
   */
  final double[] rowFloors;

  final double[] boundFloors;
  final double[] costFloors;

  /** The most that it allows each row for rounding. */
  final double[] rowCeilings;

  /** The least numbers of the data, which it adds to each row's and column's own terms. */
  final double[] leastLimits;

  final double[] leastCosts;

  /** The same for the objective, and the tolerance that the floor of its gap is made for. */
  final double objectiveFloor;

  final double tolerance;

  private final RowOrder rows;
  private final RowOrder columns;
  private final Equilibration units;

  ScaledProgram(ProblemData original, double tolerance) {
    this.tolerance = tolerance;
    rows = RowOrder.ofRows(original.a());
    columns = RowOrder.ofColumns(original.a());
    ProblemData ordered =
        new ProblemData(
            columns.apply(original.q(), columns),
            columns.apply(original.c()),
            original.constant(),
            rows.apply(original.a(), columns),
            rows.apply(original.rowLower()),
            rows.apply(original.rowUpper()),
            columns.apply(original.lower()),
            columns.apply(original.upper()));
    units = unitsOf(ordered);
    form = units.form();
    transpose = form.a().transpose();
    objectiveUnit = units.objective();
    ResidualScales residualScales = new ResidualScales(ordered);
    objectiveFloor = residualScales.objective() * objectiveUnit;
    rowFloors = new double[form.rows()];
    rowCeilings = new double[form.rows()];
    leastLimits = new double[form.rows()];
    for (int i = 0; i < rowFloors.length; i++) {
      rowFloors[i] = residualScales.row(i) * units.rows()[i];
      leastLimits[i] = residualScales.leastLimit(i) * units.rows()[i];
      rowCeilings[i] = residualScales.rowCeiling(i) * units.rows()[i];
    }
    boundFloors = new double[form.columns()];
    costFloors = new double[form.columns()];
    leastCosts = new double[form.columns()];
    for (int j = 0; j < costFloors.length; j++) {
      leastCosts[j] = residualScales.leastCost(j) * objectiveUnit * units.columns()[j];
      boundFloors[j] = residualScales.variable(j) / units.columns()[j];
      costFloors[j] = residualScales.cost(j) * objectiveUnit * units.columns()[j];
    }
  }

  private static Equilibration unitsOf(ProblemData form) {
    Equilibration units = GeometricMeans.of(form);
    if (!form.isLinear()) {
      // Ruiz's passes would make up for an objective in extreme units by spoiling the columns' own.
      double curvature =
          StrictMath.exp(
              Arrays.stream(form.curvatures())
                  .filter(q -> q > 0)
                  .map(StrictMath::log)
                  .average()
                  .orElse(0));
      units.objectiveTimes(Math.max(1 / USUAL, Math.min(USUAL, curvature)) / curvature);
    }
    units.ruiz(RUIZ_PASSES).pockChambolle();
    ProblemData balanced = units.form();
    double limits = sizeOf(balanced.rowLower(), balanced.rowUpper());
    // Dividing the variables multiplies c by as much, and Q by its square.
    double costs = form.isLinear() ? sizeOf(balanced.c(), balanced.c()) : limits;
    return units.variablesTimes(1 / limits).objectiveTimes(1 / (limits * costs));
  }

  /** Returns a point or a ray as the user stated the program. */
  double[] primal(double[] x) {
    return columns.undo(units.primal(x));
  }

  /** Returns multipliers as the user stated the program. */
  double[] dual(double[] y) {
    return rows.undo(units.dual(y));
  }

  /** Returns a size for {@code x} that the data suggest. */
  double primalSize() {
    return Math.max(sizeOf(form.lower(), form.upper()), sizeOf(form.c(), form.c()));
  }

  /** The same for {@code y}, which in a linear program depends on the costs alone. */
  double dualSize() {
    return form.isLinear() ? 1 : primalSize();
  }

  /** Returns whether the numbers leave room within the range of {@code f32}. */
  boolean fitsSinglePrecision() {
    boolean fits = primalSize() < SINGLE_RANGE;
    for (double[] residualScales : List.of(rowFloors, boundFloors, costFloors)) {
      for (double floor : residualScales) {
        fits &= floor > 1 / SINGLE_RANGE && floor < SINGLE_RANGE;
      }
    }
    return fits;
  }

  /**
   * Returns the norm of the larger finite value at each place, plus 1 unless that would swamp it.
   */
  private static double sizeOf(double[] first, double[] second) {
    double norm = 0;
    for (int i = 0; i < first.length; i++) {
      norm = StrictMath.hypot(norm, Math.max(finiteSize(first[i]), finiteSize(second[i])));
    }
    return norm + (norm > 0 ? Math.min(1, USUAL * norm) : 1);
  }

  private static double finiteSize(double value) {
    return Double.isFinite(value) ? Math.abs(value) : 0;
  }
}
