package org.fenchel.solver.internal;

import java.time.Duration;
import java.util.OptionalDouble;
import org.fenchel.solver.Checkpoint;

/** A measurement at a moment of a solve. */
record CheckRecord(long iteration, Duration elapsed, int part, int parts, Measurement measurement)
    implements Checkpoint {
  @Override
  public double objective() {
    return measurement.objective();
  }

  @Override
  public OptionalDouble lowerBound() {
    return measurement.lowerBound();
  }

  @Override
  public OptionalDouble gap() {
    return measurement.gap();
  }

  @Override
  public OptionalDouble residual() {
    return measurement.residual();
  }

  @Override
  public OptionalDouble gradientNorm() {
    return measurement.detail().gradientNorm();
  }

  @Override
  public OptionalDouble pointChange() {
    return measurement.detail().pointChange();
  }

  @Override
  public OptionalDouble pointNorm() {
    return measurement.detail().pointNorm();
  }

  @Override
  public boolean isEstimate() {
    return measurement.estimate();
  }
}
