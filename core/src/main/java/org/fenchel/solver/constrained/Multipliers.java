package org.fenchel.solver.constrained;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.set.Sublevel;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.internal.DenseOperator;
import org.fenchel.operator.internal.OperatorHandle;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Preimage;
import org.fenchel.solver.internal.WarmStart;

/** Turns the multipliers of a program's rows into those of the user's constraints. */
record Multipliers(BarrierProgram program, CompositeProblem model) {
  /** Takes those of the inequalities, and the Lagrangian's gradient without the equalities. */
  Map<Integer, WarmStart.Dual> byTerm(double[] lambda, Dense gradient) {
    Constraints constraints = program.constraints;
    Map<Integer, double[]> values = new HashMap<>();
    for (int index : model.where(term -> term.function().has(Trait.INDICATOR))) {
      values.put(index, new double[(int) model.term(index).operator().output().size()]);
    }
    IntFunction<double[]> ofTerm = index -> Objects.requireNonNull(values.get(index));
    constraints.inequalities.distribute(lambda, ofTerm);
    if (constraints.equalities.count() > 0) {
      // Aᵀν = −gradient
      Tensor nu = Preimage.ofAdjoint(new DenseOperator(constraints.equalities.matrix()), gradient);
      nu.scale(-1, nu);
      constraints.equalities.distribute(nu.toDoubleArray(), ofTerm);
    }
    Map<Integer, WarmStart.Dual> duals = new HashMap<>();
    values.forEach(
        (index, y) ->
            duals.put(
                index,
                new WarmStart.Dual(
                    model.term(index).operator().output().over(Dense.wrap(y, Shape.of(y.length))),
                    false)));
    for (int i = 0; i < constraints.curved.size(); i++) {
      int index = constraints.curved.get(i).term();
      duals.put(
          index,
          new WarmStart.Dual(
              ofCurved(model.term(index), lambda[constraints.inequalities.count() + i]), false));
    }
    return duals;
  }

  /** A ball is {@code ‖Kx‖²/2 ≤ r²/2}, whose gradient in {@code Kx} is {@code Kx}. */
  private Tensor ofCurved(Term term, double lambda) {
    if (term.function() instanceof Sublevel) {
      return Tensor.wrap(new double[] {lambda});
    }
    Tensor y = new OperatorHandle(term.operator()).apply(program.space.over(program.x.toHost()));
    y.scale(lambda, y);
    return y;
  }
}
