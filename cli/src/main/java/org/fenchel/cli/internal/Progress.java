package org.fenchel.cli.internal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.fenchel.solver.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar with the current gap. It fills as the goal's logarithm falls to the tolerance's,
 * appears only once a solve has run for a moment, and is wiped at the end.
 */
final class Progress implements Consumer<Checkpoint>, AutoCloseable {
  /** A forecast is trusted after so many seconds, and is long from this many on. */
  private static final double SECONDS_TO_FORECAST = 15;

  private static final double LONG_SECONDS = 300;

  private final Console console;
  private final TerminalBar bar;
  private final Goal goal;
  private final String partName;

  private int part = -1;
  private double start;
  private @Nullable String advice;

  /** Takes the word for one of the solve's parts. */
  Progress(Console console, boolean quiet, Goal goal, String partName) {
    this.console = console;
    this.partName = partName;
    this.bar = new TerminalBar(console, quiet);
    this.goal = goal;
  }

  /**
   * Sets a warning to show once, with or without a bar, if the solve is heading for many minutes.
   */
  void adviseIfLong(String sentences) {
    advice = sentences;
  }

  /**
   * Forecasts the whole time as if the gap fell at a steady rate, from 1 to about the tolerance.
   */
  private boolean isLong(Checkpoint checkpoint, double share) {
    double byGap = Math.log(checkpoint.gap().orElse(1)) / Math.log(Math.min(0.5, goal.tolerance()));
    double done = (part + Math.min(1, Math.max(share, byGap))) / checkpoint.parts();
    double seconds = (double) checkpoint.elapsed().toMillis() / 1000;
    return seconds >= SECONDS_TO_FORECAST && seconds >= LONG_SECONDS * done;
  }

  @Override
  public void accept(Checkpoint checkpoint) {
    double value = goal.valueAt(checkpoint);
    if (checkpoint.part() != part) {
      part = checkpoint.part();
      start = value;
    }
    double fallen = Math.log(start / value) / Math.log(start / Math.max(goal.tolerance(), 1e-16));
    double share = fallen > 0 ? Math.min(1, fallen) : 0;
    if (advice != null && isLong(checkpoint, share)) {
      bar.wipe();
      console.warn(List.of(advice));
      advice = null;
    }
    if (!bar.isDue(checkpoint.elapsed().toMillis())) {
      return;
    }
    OptionalDouble gap = checkpoint.gap();
    String state =
        gap.isPresent()
            ? "gap " + Numbers.brief(gap.getAsDouble(), 2)
            : goal.residualName() + " " + Numbers.brief(value, 2);
    String pair =
        checkpoint.parts() > 1
            ? ", " + partName + " " + (part + 1) + " of " + checkpoint.parts()
            : "";
    bar.update(
        (part + share) / checkpoint.parts(),
        state + ", iteration " + checkpoint.iteration() + pair);
  }

  @Override
  public void close() {
    bar.wipe();
  }
}
