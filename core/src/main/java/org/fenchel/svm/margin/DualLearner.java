package org.fenchel.svm.margin;

import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Functions;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.operator.internal.Entries;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Embedded;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Statement;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.splitting.DouglasRachford;

/** One of the library's splitting methods on the dual, {@code ½‖Zᵀα‖²} plus a {@link DualSet}. */
final class DualLearner implements Learner {
  private final MarginMethod which;
  private final Run run;

  private DualLearner(
      MarginMethod which, Method method, Margins margins, LinearOperator transpose) {
    Tensor origin = Tensor.wrap(new double[margins.design.columns]);
    ConvexFunction square = Functions.leastSquares(transpose, origin);
    DualSet set = new DualSet(margins);
    Statement dual = Statement.EMPTY.plus(set, false).plus(FunctionHandle.open(square), false);
    this.which = which;
    this.run = Embedded.start(method, dual, margins.site);
  }

  static DualLearner forwardBackward(Margins margins) {
    return new DualLearner(
        MarginMethod.FORWARD_BACKWARD,
        new Fista().backtracking(),
        margins,
        margins.design.operator().adjoint());
  }

  static DualLearner douglasRachford(Margins margins) {
    // The prox of the quadratic factorises a matrix only if that is stored as it is used.
    Dense z = margins.design.dense;
    LinearOperator transpose =
        z != null
            ? Operators.dense(Entries.transpose(z, margins.site).toHost())
            : margins.design.operator().adjoint();
    return new DualLearner(
        MarginMethod.DOUGLAS_RACHFORD, new DouglasRachford(), margins, transpose);
  }

  @Override
  public void step() {
    run.step();
  }

  @Override
  public String name() {
    return which.toString();
  }

  @Override
  public Tensor multipliers() {
    return run.point();
  }
}
