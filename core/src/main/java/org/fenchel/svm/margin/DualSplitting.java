package org.fenchel.svm.margin;

import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Functions;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;
import org.fenchel.operator.internal.OperatorEntries;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.splitting.DouglasRachford;

/** One of the library's splitting methods on the dual, {@code ½‖Zᵀα‖²} plus a {@link DualSet}. */
final class DualSplitting extends MarginIteration {
  private final Run run;

  private DualSplitting(Method method, MarginOperator margins, LinearOperator transpose) {
    super(margins);
    Tensor origin = Tensor.wrap(new double[margins.design.columns]);
    ConvexFunction square = Functions.leastSquares(transpose, origin);
    DualSet set = new DualSet(margins);
    ProblemStatement dual =
        ProblemStatement.EMPTY.plus(set, false).plus(FunctionHandle.open(square), false);
    this.run = EmbeddedMethod.start(method, dual, margins.site);
  }

  static DualSplitting forwardBackward(MarginOperator margins) {
    return new DualSplitting(
        new Fista().backtracking(), margins, margins.design.operator().adjoint());
  }

  static DualSplitting douglasRachford(MarginOperator margins) {
    // The prox of the quadratic factorises a matrix only if that is stored as it is used.
    Dense z = margins.design.dense;
    LinearOperator transpose =
        z != null
            ? Operators.dense(OperatorEntries.transpose(z, margins.site).toHost())
            : margins.design.operator().adjoint();
    return new DualSplitting(new DouglasRachford(), margins, transpose);
  }

  @Override
  public void step() {
    run.step();
  }

  @Override
  Tensor multipliers() {
    return run.point();
  }
}
