package org.fenchel.solver.internal;

import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;

/**
 * The primal and dual values of a {@link Composite} problem, made of primitives.
 *
 * <p>They are computed in {@code f64} from the problem's own data, whatever the precision of the
 * iterates, so rounding in the method cannot make the bound untrue.
 */
final class DualityGap {
  private final Composite problem;
  private final Tensor point;
  private final Tensor field;

  DualityGap(Composite problem, Tensor x, Workspace workspace) {
    this.problem = problem.placedIn(workspace, Precision.F64);
    this.point = workspace.zerosLike(x, Precision.F64);
    this.field = new Site(workspace, Precision.F64).zeros(problem.operator().output());
  }

  Measurement measure(Tensor x, Tensor y) {
    // g(x) + h(Kx)
    point.assign(x);
    problem.operator().apply(point, field);
    double objective = problem.g().value(point) + problem.h().value(field);
    Oracle g = problem.g();
    Oracle h = problem.h();
    // −g*(−sKᵀy) − h*(sy), with s chosen to make both finite
    field.assign(y);
    problem.operator().applyAdjoint(field, point);
    point.scale(-1, point);
    double scale = Math.min(g.feasibleScale(point), h.feasibleScale(field));
    point.scale(scale, point);
    field.scale(scale, field);
    return Measurement.of(objective, 0 - g.conjugateValue(point) - h.conjugateValue(field));
  }
}
