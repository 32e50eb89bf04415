package org.fenchel.solver.internal;

import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.Status;
import org.jspecify.annotations.Nullable;

/** The outcomes of independent problems as one, with a bound that allows for adding theirs up. */
public final class OutcomeSum {
  private @Nullable Outcome total;
  private double magnitude;
  private long count;
  private boolean cut;

  public void add(Outcome outcome) {
    total = total == null ? outcome : total.plus(outcome);
    magnitude += Math.abs(outcome.measurement().lowerBound().orElse(0));
    count++;
    cut |= outcome.status() == Status.TIME_LIMIT || outcome.status() == Status.CANCELLED;
  }

  /** Adds all problems of another sum. */
  public void addAll(OutcomeSum other) {
    if (other.total != null) {
      total = total == null ? other.total : total.plus(other.total);
      magnitude += other.magnitude;
      count += other.count;
      cut |= other.cut;
    }
  }

  /** Takes note of how a problem ended whose objective is no part of the sum. */
  public void addStatus(Outcome outcome) {
    OptionalDouble residual = total == null ? OptionalDouble.empty() : OptionalDouble.of(0);
    Measurement nothing = new Measurement(0, OptionalDouble.of(0), 0, residual, false);
    add(new Outcome(outcome.status(), outcome.reasons(), nothing));
  }

  /** Leaves the sum without a bound, as when a problem that belongs to it was never posed. */
  public void dropBound() {
    if (total != null) {
      total = new Outcome(total.status(), total.reasons(), total.measurement().withoutBound());
    }
  }

  /** Returns whether the deadline has ended a problem, so that no other should be begun. */
  public boolean isPastDeadline() {
    return cut;
  }

  /** Returns whether a limit or a failure has ended a problem. */
  public boolean isStopped() {
    return total != null && total.status() != Status.CONVERGED && total.status() != Status.STALLED;
  }

  public Outcome get() {
    if (total == null) {
      return new Outcome(Status.CONVERGED, List.of(), Measurement.of(0, 0));
    }
    Measurement sum = total.measurement();
    if (count == 1 || sum.lowerBound().isEmpty()) {
      return total;
    }
    double bound = sum.lowerBound().getAsDouble() - Rounding.allowance(magnitude, count);
    return new Outcome(
        total.status(),
        total.reasons(),
        new Measurement(
            sum.objective(), OptionalDouble.of(bound), sum.floor(), sum.residual(), false));
  }
}
