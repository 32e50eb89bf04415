package org.fenchel.cli.internal;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.fenchel.solver.Checkpoint;

/**
 * A progress bar with the current gap. It fills as the goal's logarithm falls to the tolerance's,
 * appears only once a solve has run for a moment, and is wiped at the end.
 */
final class Progress implements Consumer<Checkpoint>, AutoCloseable {
  private final TerminalBar bar;
  private final Goal goal;
  private final String partName;

  private int part = -1;
  private double start;

  /** Takes the word for one of the solve's parts. */
  Progress(Console console, boolean quiet, Goal goal, String partName) {
    this.partName = partName;
    this.bar = new TerminalBar(console, quiet);
    this.goal = goal;
  }

  @Override
  public void accept(Checkpoint checkpoint) {
    double value = goal.valueAt(checkpoint);
    if (checkpoint.part() != part) {
      part = checkpoint.part();
      start = value;
    }
    if (!bar.isDue(checkpoint.elapsed().toMillis())) {
      return;
    }
    double share = Math.log(start / value) / Math.log(start / Math.max(goal.tolerance(), 1e-16));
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
        (part + Math.max(0, Math.min(1, share))) / checkpoint.parts(),
        state + ", iteration " + checkpoint.iteration() + pair);
  }

  @Override
  public void close() {
    bar.wipe();
  }
}
