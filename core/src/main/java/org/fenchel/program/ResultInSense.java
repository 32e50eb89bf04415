package org.fenchel.program;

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

/** The result of a minimisation, told in the sense of a program that may maximise. */
class ResultInSense<T> implements Result<T> {
  private final Result<T> minimum;
  private final boolean maximizes;

  ResultInSense(Result<T> minimum, boolean maximizes) {
    this.minimum = minimum;
    this.maximizes = maximizes;
  }

  @Override
  public T solution() {
    return minimum.solution();
  }

  @Override
  public double objective() {
    return maximizes ? 0 - minimum.objective() : minimum.objective();
  }

  @Override
  public OptionalDouble lowerBound() {
    return maximizes ? OptionalDouble.empty() : minimum.lowerBound();
  }

  public OptionalDouble upperBound() {
    OptionalDouble bound = minimum.lowerBound();
    return maximizes && bound.isPresent()
        ? OptionalDouble.of(0 - bound.getAsDouble())
        : OptionalDouble.empty();
  }

  @Override
  public Status status() {
    return minimum.status();
  }

  @Override
  public List<StopReason> stopReasons() {
    return minimum.stopReasons();
  }

  @Override
  public OptionalDouble gap() {
    return minimum.gap();
  }

  @Override
  public OptionalDouble residual() {
    return minimum.residual();
  }

  @Override
  public long iterations() {
    return minimum.iterations();
  }

  @Override
  public Duration solveTime() {
    return minimum.solveTime();
  }

  @Override
  public String method() {
    return minimum.method();
  }

  @Override
  public Backend backend() {
    return minimum.backend();
  }

  @Override
  public Precision precision() {
    return minimum.precision();
  }

  @Override
  public List<Checkpoint> history() {
    return minimum.history();
  }

  @Override
  public List<String> warnings() {
    return minimum.warnings();
  }

  @Override
  public <U> Result<U> map(Function<? super T, ? extends U> conversion) {
    return new ResultInSense<>(minimum.map(conversion), maximizes);
  }

  @Override
  public String toString() {
    return status()
        + " after "
        + iterations()
        + " iterations of "
        + method()
        + ": objective "
        + objective()
        + (gap().isPresent() ? ", gap " + gap().getAsDouble() : "");
  }
}
