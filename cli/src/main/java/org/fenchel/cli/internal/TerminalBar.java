package org.fenchel.cli.internal;

import java.util.Locale;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar and a message on one line of the terminal. It never runs backwards. */
final class TerminalBar {
  private static final long DELAY_MILLIS = 300;
  private static final int WIDTH =
      Math.max(10, Math.min(80, Integer.getInteger("fenchel.columns", 80)) - 1);
  private static final int TICKS = 1000;

  private final Console console;
  private final boolean shown;
  private @Nullable ProgressBar bar;
  private long ticks;

  TerminalBar(Console console, boolean quiet) {
    this.console = console;
    this.shown = console.terminal() && !quiet;
  }

  /** Returns whether someone is watching, and the work has run long enough to need a bar. */
  boolean isDue(long elapsedMillis) {
    return shown && elapsedMillis >= DELAY_MILLIS;
  }

  void update(double share, String message) {
    ticks = Math.max(ticks, (long) (TICKS * share));
    bar().stepTo(ticks).setExtraMessage(message);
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

  /** Clears the line, until the next update. */
  void wipe() {
    if (bar != null) {
      bar.close();
      bar = null;
      show("");
      console.err().print("\r");
      console.err().flush();
    }
  }
}
