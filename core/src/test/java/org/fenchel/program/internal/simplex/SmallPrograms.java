package org.fenchel.program.internal.simplex;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.Program;
import org.fenchel.program.internal.Equilibration;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.Triplets;

/** Programs written out in full, and tableaus on them. */
final class SmallPrograms {
  static final double INFINITY = Double.POSITIVE_INFINITY;

  private SmallPrograms() {}

  static SparseMatrix matrix(double[]... rows) {
    Triplets entries = new Triplets();
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        entries.add(i, j, rows[i][j]);
      }
    }
    return entries.toMatrix(rows.length, rows[0].length);
  }

  /** {@code min cᵀx} over {@code Ax ≤ b} and {@code x ≥ 0}. */
  static Program canonical(double[] c, double[][] a, double... b) {
    return Program.minimize(c)
        .subjectTo(matrix(a), ProblemData.filled(b.length, -INFINITY), b)
        .within(0, INFINITY);
  }

  /** The dual of a canonical program. Its minimum is minus the other's. */
  static Program dualOf(Program program) {
    SparseMatrix transpose = program.constraintMatrix().transpose();
    double[] least = Arrays.stream(program.costs()).map(c -> -c).toArray();
    return Program.minimize(program.upperLimits())
        .subjectTo(transpose, least, ProblemData.filled(least.length, INFINITY))
        .within(0, INFINITY);
  }

  /** The cheapest way to cover random rows: the slack basis is dual feasible. */
  static Program covering(long seed, int rows, int columns) {
    SplittableRandom random = new SplittableRandom(seed);
    Triplets entries = new Triplets();
    for (int k = 0; k < 5 * rows; k++) {
      entries.add(k % rows, random.nextInt(columns), random.nextDouble(0.5, 2));
    }
    return Program.minimize(random.doubles(columns, 1, 2).toArray())
        .subjectTo(
            entries.toMatrix(rows, columns),
            ProblemData.filled(rows, 1),
            ProblemData.filled(rows, INFINITY))
        .within(0, INFINITY);
  }

  static ProblemData form(Program program) {
    return ProblemData.unconstrained(program.costs())
        .plusRows(program.constraintMatrix(), program.lowerLimits(), program.upperLimits())
        .withBounds(program.lowerBounds(), program.upperBounds());
  }

  /** Returns the slack basis of a minimisation, unscaled. */
  static Tableau tableau(Program program) {
    ProblemData form = form(program);
    Tableau tableau = new Tableau(new ComputationalForm(form, new Equilibration(form)));
    WorkingBounds.TRUE.impose(tableau);
    tableau.refresh();
    return tableau;
  }

  static double objective(Tableau tableau) {
    double sum = 0;
    for (int j = 0; j < tableau.x.length; j++) {
      sum += tableau.form.cost[j] * tableau.x[j];
    }
    return sum;
  }

  /** Returns how a method ends, or {@code MOVED} if it is still going after a thousand steps. */
  static PivotResult end(SimplexMethod method) {
    for (int i = 0; i < 1000; i++) {
      PivotResult step = method.step();
      if (step == PivotResult.OPTIMAL || step == PivotResult.BLOCKED) {
        return step;
      }
    }
    return PivotResult.MOVED;
  }
}
