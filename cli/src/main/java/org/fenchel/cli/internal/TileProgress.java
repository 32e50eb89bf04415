package org.fenchel.cli.internal;

import java.util.function.LongSupplier;
import java.util.function.ObjDoubleConsumer;
import org.fenchel.imaging.TileStage;

/** The progress bar of a job in tiles, with the stage and the time left. */
public final class TileProgress implements ObjDoubleConsumer<TileStage> {
  /** A stage's pace means little before it has run this many seconds. */
  private static final double LEAST_SECONDS = 0.5;

  private final TerminalBar bar;
  private final LongSupplier nanos;
  private final long start;
  private TileStage stage = TileStage.SURVEY;
  private double stageStart;
  private double lastReport;
  private double surveySeconds;

  /**
   * A stage's place in the job.
   *
   * @param passesAfter the time of the stages that are sure to follow, as a multiple of the
   *     survey's
   */
  private record Span(String name, double from, double to, double passesAfter) {}

  TileProgress(TerminalBar bar, LongSupplier nanos) {
    this.bar = bar;
    this.nanos = nanos;
    this.start = nanos.getAsLong();
  }

  private static Span span(TileStage stage) {
    return switch (stage) {
      case SURVEY -> new Span("reading", 0, 0.03, 0);
      case TILES -> new Span("solving tiles", 0.03, 0.9, 4);
      case CHECK -> new Span("checking the whole", 0.9, 0.94, 2);
      case SEAMS -> new Span("closing the seams", 0.94, 0.97, 2);
      case OUTPUT -> new Span("writing", 0.97, 1, 0);
    };
  }

  @Override
  public void accept(TileStage reported, double share) {
    double now = (double) (nanos.getAsLong() - start) / 1e9;
    if (reported != stage) {
      stage = reported;
      stageStart = lastReport;
    }
    lastReport = now;
    surveySeconds = stage == TileStage.SURVEY ? now : surveySeconds;
    if (bar.isDue((long) (1000 * now))) {
      Span span = span(stage);
      double spent = now - stageStart;
      String message = span.name();
      // Nothing tells yet how long the tiles will take while the image is first read.
      if (stage != TileStage.SURVEY && spent >= LEAST_SECONDS && share > 0) {
        double left = spent * (1 - share) / share + span.passesAfter() * surveySeconds;
        message += ", about " + duration(left) + " left";
      }
      bar.update(span.from() + share * (span.to() - span.from()), message);
    }
  }

  private static String duration(double seconds) {
    long minutes = Math.round(seconds / 60);
    if (seconds < 90) {
      return Math.max(1, Math.round(seconds)) + " s";
    }
    return minutes < 90 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }

  /** Clears the line, so that something else can be printed. The next report draws it again. */
  public void wipe() {
    bar.wipe();
  }
}
