package org.fenchel.solver.internal;

import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.operator.internal.RowSpace;
import org.fenchel.solver.StopReason;

/** Ends the setting up of a method that finds the equalities to contradict each other. */
public final class InfeasibleException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final double misfit;

  private InfeasibleException(double misfit) {
    super("The equality constraints contradict each other.");
    this.misfit = misfit;
  }

  /** Throws unless the equations have a solution. */
  public static RowSpace unlessConsistent(RowSpace equations) {
    if (!equations.isConsistent()) {
      throw new InfeasibleException(equations.misfit());
    }
    return equations;
  }

  /** Returns a run that ends at once, with this finding. */
  Run asRun(Setup setup) {
    return new Run(setup) {
      @Override
      public void step() {
        throw InfeasibleException.this;
      }

      @Override
      public Measurement measure() {
        return Measurement.of(Double.POSITIVE_INFINITY)
            .with(Measurement.Detail.of(misfit, OptionalDouble.empty()));
      }

      @Override
      public Optional<StopReason> infeasibility() {
        return Optional.of(new StopReason("misfit of the equalities", misfit, 1e-9));
      }
    };
  }
}
