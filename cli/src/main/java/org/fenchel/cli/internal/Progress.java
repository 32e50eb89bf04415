package org.fenchel.cli.internal;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.fenchel.solver.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar with the current gap. It fills as the goal's logarithm falls to the tolerance's,
 * appears only once a solve has run for a moment, and is wiped at the end.
 */
final class Progress implements Consumer<Checkpoint>, AutoCloseable {
  private static final long DELAY_MILLIS = 300;
  private static final int WIDTH =
      Math.max(10, Math.min(80, Integer.getInteger("fenchel.columns", 80)) - 1);
  private static final int TICKS = 1000;

  private final Console console;
  private final boolean shown;
  private final Goal goal;
  private final String partName;
  private @Nullable ProgressBar bar;
  private int part = -1;
  private double start;
  private long ticks;

  /** Takes the word for one of the solve's parts. */
  Progress(Console console, boolean quiet, Goal goal, String partName) {
    this.partName = partName;
    this.console = console;
    this.shown = console.terminal() && !quiet;
    this.goal = goal;
  }

  @Override
  public void accept(Checkpoint checkpoint) {
    double value = goal.valueAt(checkpoint);
    if (checkpoint.part() != part) {
      part = checkpoint.part();
      start = value;
    }
    if (!shown || checkpoint.elapsed().toMillis() < DELAY_MILLIS) {
      return;
    }
    double share = Math.log(start / value) / Math.log(start / Math.max(goal.tolerance(), 1e-16));
    ticks =
        Math.max(
            ticks, (long) (TICKS * (part + Math.max(0, Math.min(1, share))) / checkpoint.parts()));
    OptionalDouble gap = checkpoint.gap();
    String state =
        gap.isPresent()
            ? "gap " + Numbers.brief(gap.getAsDouble(), 2)
            : "KKT violation " + Numbers.brief(value, 2);
    String pair =
        checkpoint.parts() > 1
            ? ", " + partName + " " + (part + 1) + " of " + checkpoint.parts()
            : "";
    bar().stepTo(ticks).setExtraMessage(state + ", iteration " + checkpoint.iteration() + pair);
  }

  private ProgressBar bar() {
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setInitialMax(TICKS)
              .setUpdateIntervalMillis(100)
              .continuousUpdate()
              .setStyle(ProgressBarStyle.ASCII)
              .setRenderer(
                  (state, width) -> render(state.getNormalizedProgress(), state.getExtraMessage()))
              .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH))
              .build();
    }
    return bar;
  }

  private static String render(double share, String message) {
    int filled = (int) (20 * share);
    return String.format(
        Locale.ROOT, "%3d%% [%-20s] %s", (int) (100 * share), "=".repeat(filled), message);
  }

  private void show(String line) {
    console.err().print("\r" + String.format(Locale.ROOT, "%-" + WIDTH + "." + WIDTH + "s", line));
    console.err().flush();
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      show("");
      console.err().print("\r");
      console.err().flush();
    }
  }
}
