package org.fenchel.solver.internal;

import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;

/** The result of a solve. */
record ResultRecord<T>(
    T solution,
    Outcome outcome,
    long iterations,
    Duration solveTime,
    String method,
    Backend backend,
    Precision precision,
    List<Checkpoint> history,
    List<String> warnings)
    implements Result<T> {
  @Override
  public Status status() {
    return outcome.status();
  }

  @Override
  public List<StopReason> stopReasons() {
    return outcome.reasons();
  }

  @Override
  public double objective() {
    return outcome.measurement().objective();
  }

  @Override
  public OptionalDouble lowerBound() {
    return status() == Status.DIVERGED
        ? OptionalDouble.empty()
        : outcome.measurement().lowerBound();
  }

  @Override
  public OptionalDouble gap() {
    // The floor is there to let a solve end. It must not flatter one that did not.
    return switch (status()) {
      case DIVERGED -> OptionalDouble.empty();
      case CONVERGED -> outcome.measurement().gap();
      default -> outcome.measurement().gap(0);
    };
  }

  @Override
  public OptionalDouble residual() {
    return outcome.measurement().residual();
  }

  @Override
  public <U> Result<U> map(Function<? super T, ? extends U> conversion) {
    return new ResultRecord<>(
        conversion.apply(solution),
        outcome,
        iterations,
        solveTime,
        method,
        backend,
        precision,
        history,
        warnings);
  }

  @Override
  public String toString() {
    String gap = gap().isPresent() ? ", gap " + gap().getAsDouble() : "";
    return status()
        + " after "
        + iterations
        + " iterations of "
        + method
        + " on "
        + backend
        + " ("
        + precision
        + "): objective "
        + objective()
        + gap;
  }
}
