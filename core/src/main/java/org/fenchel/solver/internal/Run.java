package org.fenchel.solver.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.KktResiduals;
import org.fenchel.solver.internal.certificate.Certificate;

/**
 * A method at work on a {@link CompositeProblem}. By default the model's {@link Certificate}
 * measures it.
 */
public abstract class Run implements Iteration {
  /** A check costs about two iterations. */
  private static final int CHECK_PERIOD = 10;

  protected final Setup setup;

  /** Refuses terms that only some methods can take, unless they are listed as allowed. */
  protected Run(Setup setup, Trait... allowed) {
    this.setup = setup;
    if (!List.of(allowed).contains(Trait.NON_CONVEX)) {
      setup.forbid(Trait.NON_CONVEX, "is not convex. Only forward-backward takes such a term");
    }
    if (!List.of(allowed).contains(Trait.SAMPLED)) {
      setup.forbid(Trait.SAMPLED, "has no exact gradient. Use SGD or Adam");
    }
  }

  /** Returns the point that the solve would return now. */
  public Tensor point() {
    return setup.point();
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return CHECK_PERIOD;
  }

  @Override
  public Measurement measure() {
    return setup.certificate().measure(point());
  }

  @Override
  public Measurement certify() {
    return setup.certificate().certify(point());
  }

  /** Returns whether a long run without progress means that the method has stalled. */
  public boolean progressesSteadily() {
    return true;
  }

  @Override
  public StallRule stallRule() {
    return progressesSteadily() ? StallRule.PLATEAU : StallRule.NONE;
  }

  @Override
  public long iterationLimit() {
    return 100_000;
  }

  @Override
  public Precision precision() {
    return setup.site().precision();
  }

  /** Returns the dual variables at the last measurement, on the host. */
  public Map<Integer, WarmStart.Dual> duals() {
    return setup.certificate().duals();
  }

  /** Returns the array in which the method keeps a multiple of a term's dual variable. */
  public Optional<Tensor> dualArray(int term) {
    return setup.certificate().attached(term);
  }

  /** Returns the ratio of primal to dual steps, for a method that adapts one. */
  public OptionalDouble balance() {
    return OptionalDouble.empty();
  }

  public Optional<KktResiduals> kktResiduals() {
    return Optional.empty();
  }
}
