package org.fenchel.program.internal.simplex;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.fenchel.solver.internal.Measurement;

/**
 * What a basis says about the user's program, in the user's units: its primal and dual point for
 * the true costs and bounds, or a proof. Reading changes nothing that the method will use.
 */
final class BasicSolution {
  private final Tableau tableau;
  private final ComputationalForm form;
  private final double constant;
  private final double[] scaled;
  private final double[] primal;
  private final double[] dual;

  BasicSolution(Tableau tableau, double constant) {
    this.tableau = tableau;
    this.constant = constant;
    form = tableau.form;
    scaled = new double[form.variables];
    primal = new double[form.structurals];
    dual = new double[form.rows];
  }

  /** Returns the basic solution, in which each nonbasic variable is exactly on a bound. */
  double[] primal() {
    placeNonbasics();
    return completed();
  }

  /** Returns the values that the method holds for its shifted bounds. It needs no factors. */
  double[] working() {
    return unscaled(tableau.x);
  }

  double[] dual() {
    return priced(form.cost);
  }

  /** Returns the combination of rows which shows that a basic variable cannot move this way. */
  double[] farkas(int variable, double direction) {
    Arrays.fill(scaled, 0);
    scaled[variable] = -direction;
    return priced(scaled).clone();
  }

  /** Returns the edge along which a nonbasic variable moves this way. */
  double[] ray(int variable, double direction) {
    Arrays.fill(scaled, 0);
    scaled[variable] = direction;
    return completed().clone();
  }

  /**
   * Returns the objective, with no bound: no tolerance can then end the solve short of a vertex.
   */
  Measurement progress() {
    placeNonbasics();
    tableau.basis.complete(scaled, false);
    double objective = 0;
    double residual = 0;
    for (int j = 0; j < scaled.length; j++) {
      double nearest = Math.max(form.lower[j], Math.min(form.upper[j], scaled[j]));
      objective += form.cost[j] * nearest;
      if (nearest != scaled[j]) {
        residual = Math.max(residual, Math.abs(scaled[j] - nearest) / (1 + Math.abs(nearest)));
      }
    }
    objective = constant + objective / form.units.objective();
    return new Measurement(objective, OptionalDouble.empty(), 1, OptionalDouble.of(residual), true);
  }

  private void placeNonbasics() {
    for (int j = 0; j < scaled.length; j++) {
      boolean high = tableau.places[j] == VariableStatus.UPPER;
      double bound = high ? form.upper[j] : form.lower[j];
      double other = high ? form.lower[j] : form.upper[j];
      // In phase one a variable may rest on a side where it has no bound.
      bound = Double.isFinite(bound) ? bound : other;
      scaled[j] = tableau.places[j] != VariableStatus.ZERO && Double.isFinite(bound) ? bound : 0;
    }
  }

  private double[] completed() {
    tableau.basis.complete(scaled, true);
    return unscaled(scaled);
  }

  private double[] unscaled(double[] values) {
    for (int j = 0; j < primal.length; j++) {
      primal[j] = values[j] * form.units.columns()[j];
    }
    return primal;
  }

  private double[] priced(double[] cost) {
    tableau.basis.price(cost, dual);
    for (int i = 0; i < dual.length; i++) {
      dual[i] *= form.units.rows()[i] / form.units.objective();
    }
    return dual;
  }
}
