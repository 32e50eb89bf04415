package org.fenchel.solver.smooth;

import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Space;
import org.fenchel.linalg.internal.CgRecurrence;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorHandle;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Method;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.jspecify.annotations.Nullable;

/**
 * The linear conjugate gradient method for a quadratic objective (Hestenes and Stiefel, 1952).
 *
 * <p>It takes one product with the Hessian per step, and as many steps as that has distinct
 * eigenvalues. To solve {@code Ax = b}, minimise {@code quadratic(A, −b)}. The residual is then
 * {@code ‖Ax − b‖/‖b‖}.
 */
public final class ConjugateGradient extends Method {
  private final Optional<Operator> preconditioner;

  /** Makes the method without a preconditioner. */
  public ConjugateGradient() {
    this(Optional.empty());
  }

  private ConjugateGradient(Optional<Operator> preconditioner) {
    super("conjugate-gradient");
    this.preconditioner = preconditioner;
  }

  /** Sets a symmetric positive definite approximation of the Hessian's <em>inverse</em>. */
  public ConjugateGradient preconditioner(LinearOperator inverse) {
    return new ConjugateGradient(Optional.of(OperatorHandle.open(inverse)));
  }

  @Override
  protected Run start(Setup setup) {
    setup.require(setup.model().all(), Trait.QUADRATIC, "is not quadratic");
    Space space = setup.model().space();
    CgRecurrence.SymmetricMap inverse = null;
    if (preconditioner.isPresent()) {
      space.matching("the variable is", preconditioner.get().input(), "the preconditioner takes");
      space.matching("the variable is", preconditioner.get().output(), "the preconditioner gives");
      inverse = preconditioner.get().placedIn(setup.site())::apply;
    }
    return new State(setup, inverse);
  }

  /** The recurrences drift from the true value and residual, so they are estimates. */
  private static final class State extends Run {
    private static final int LEAST_RUN = 10;

    private final Oracle f;
    private final CgRecurrence krylov;
    private double value;
    private double trueValue;
    private double trueNorm;
    private long stepsSinceRestart;
    private boolean stuck;

    State(Setup setup, CgRecurrence.@Nullable SymmetricMap inverse) {
      super(setup);
      this.f = setup.smoothObjective();
      this.krylov = new CgRecurrence(f::hessianTimes, inverse, setup.model().space(), setup.site());
      f.hessianAt(setup.point());
      restart();
    }

    private void restart() {
      Tensor r = krylov.residual();
      value = f.gradient(setup.point(), r);
      trueValue = value;
      stepsSinceRestart = 0;
      r.scale(-1, r);
      krylov.restart();
      trueNorm = krylov.residualNorm();
    }

    @Override
    public void step() {
      stepsSinceRestart++;
      stuck = !krylov.step(point());
      value -= stuck ? 0 : krylov.decrease();
    }

    @Override
    public int stepsBetweenChecks(long stepsTaken) {
      return 1;
    }

    @Override
    public Measurement measure() {
      // The running values inherit the rounding error of the last recomputed ones, so they are
      // recomputed before they shrink to that error.
      if (krylov.residualNorm() < 100 * point().precision().epsilon() * trueNorm) {
        restart();
      } else if (Math.abs(value) < 1e-2 * Math.abs(trueValue)) {
        value = f.value(point());
        trueValue = value;
      }
      return setup.certificate().estimate(point(), value, krylov.residualNorm());
    }

    @Override
    public Measurement certify() {
      Measurement measured = super.certify();
      // A restart forgets the directions, so it waits until the recurrence has drifted, and the
      // directions have had a few steps to build up.
      boolean drifted = measured.detail().gradientNorm().orElse(0) > 2 * krylov.residualNorm();
      if (drifted && (stuck || stepsSinceRestart >= LEAST_RUN)) {
        stuck = false;
        restart();
      }
      return measured;
    }

    @Override
    public Optional<StopReason> stall(List<Checkpoint> history) {
      return stuck ? Optional.of(new StopReason("curvature", 0, 0)) : Optional.empty();
    }
  }
}
