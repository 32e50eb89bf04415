package org.fenchel.cli.internal.batch;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.OptionalDouble;

/** One line of progress for all jobs, with the time left. Messages appear above it. */
final class BatchProgress implements AutoCloseable {
  private static final int WIDTH =
      Math.max(10, Math.min(80, Integer.getInteger("fenchel.columns", 80)) - 1);
  private static final int BAR = 20;
  private static final double DELAY_SECONDS = 0.3;
  private static final double INTERVAL_SECONDS = 0.1;

  private final PrintWriter err;
  private final boolean shown;
  private double due = DELAY_SECONDS;
  private boolean drawn;

  BatchProgress(PrintWriter err, boolean shown) {
    this.err = err;
    this.shown = shown;
  }

  void update(BatchCounts counts) {
    if (!shown || counts.seconds() < due) {
      return;
    }
    due = counts.seconds() + INTERVAL_SECONDS;
    double share = (double) counts.ended() / counts.jobs();
    OptionalDouble left = counts.secondsLeft();
    draw(
        String.format(
            Locale.ROOT,
            "%3d%% [%-20s] %d of %d jobs%s%s",
            (int) (100 * share),
            "=".repeat((int) (BAR * share)),
            counts.ended(),
            counts.jobs(),
            counts.failed() > 0 ? ", " + counts.failed() + " failed" : "",
            left.isPresent() ? ", " + duration(left.getAsDouble()) + " left" : ""));
    drawn = true;
  }

  static String duration(double seconds) {
    long whole = Math.round(seconds);
    if (whole >= 3600) {
      return whole / 3600 + " h " + whole % 3600 / 60 + " min";
    }
    if (whole >= 60) {
      return whole / 60 + " min " + whole % 60 + " s";
    }
    return whole >= 10 ? whole + " s" : String.format(Locale.ROOT, "%.1f s", seconds);
  }

  void say(String message) {
    close();
    err.println("fenchel: " + message);
  }

  private void draw(String line) {
    err.print("\r" + (line + " ".repeat(WIDTH)).substring(0, WIDTH));
    err.flush();
  }

  /** Wipes the bar. */
  @Override
  public void close() {
    if (drawn) {
      draw("");
      err.print("\r");
      err.flush();
      drawn = false;
    }
  }
}
