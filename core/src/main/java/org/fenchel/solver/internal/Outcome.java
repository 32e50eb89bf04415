package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopReason;

/** How one run of a method ended, and at what values. */
public record Outcome(Status status, List<StopReason> reasons, Measurement measurement) {
  /** The warning of a solve that a floor ended. */
  public static final String BY_FLOOR =
      "The objective is so small beside the data that rounding ended the solve short of the relative tolerance.";

  /**
   * Returns the outcome of two independent problems taken as one. The worse status stands, and of
   * two that converged, the one that came closer to its threshold gives the reasons.
   */
  public Outcome plus(Outcome other) {
    int order = Integer.compare(other.severity(), severity());
    boolean nearer =
        order == 0
            && status == Status.CONVERGED
            && other.reasons.get(0).value() > reasons.get(0).value();
    Outcome worse = order > 0 || nearer ? other : this;
    return new Outcome(worse.status, worse.reasons, measurement.plus(other.measurement));
  }

  /** Returns what to tell the user if the gap met its tolerance only because of its floor. */
  public Optional<String> floorWarning() {
    double relative = measurement.gap(0).orElse(0);
    boolean byFloor =
        status == Status.CONVERGED
            && measurement.gap().orElse(0) < relative
            && reasons.stream()
                .anyMatch(reason -> reason.rule().equals("gap") && relative > reason.threshold());
    return byFloor
        ? Optional.of(
            BY_FLOOR
                + " The absolute gap is "
                + Arguments.show(measurement.absoluteGap().orElseThrow())
                + ".")
        : Optional.empty();
  }

  private int severity() {
    return switch (status) {
      case CONVERGED -> 0;
      case STALLED -> 1;
      case ITERATION_LIMIT, TIME_LIMIT, CANCELLED -> 2;
      case DIVERGED, INFEASIBLE, UNBOUNDED -> 3;
    };
  }
}
