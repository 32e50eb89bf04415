package org.fenchel.solver.internal.step;

/**
 * An interval of steps round a minimum. The secant of the slopes narrows it, exactly on a
 * quadratic.
 */
final class Bracket {
  private static final double GROWTH = 100;
  private static final double MARGIN = 1e-6;

  private final LineFunction line;
  private final double longest;
  private double low;
  private double lowSlope;
  private double high = Double.POSITIVE_INFINITY;
  private double highSlope = Double.NaN;
  private double width = Double.POSITIVE_INFINITY;

  Bracket(LineFunction line, double longest) {
    this.line = line;
    this.longest = longest;
    this.lowSlope = line.firstSlope();
  }

  /** Returns the longest step known to fall short, which is 0 before there is one. */
  double low() {
    return low;
  }

  boolean isClosed() {
    return high - low <= 64 * line.point().precision().epsilon() * low;
  }

  /** Takes in the trial that the line is at, and returns the next step to try. */
  double narrow(double t, boolean decreases) {
    if (decreases && line.slope() < 0) {
      double ahead = t + (t - low) * line.slope() / (lowSlope - line.slope());
      low = t;
      lowSlope = line.slope();
      if (Double.isInfinite(high)) {
        return Math.min(longest, ahead > t ? Math.min(ahead, GROWTH * t) : GROWTH * t);
      }
    } else {
      high = t;
      highSlope = line.slope();
    }
    double before = width;
    width = high - low;
    if (!Double.isFinite(highSlope)) {
      return low + width / (low == 0 ? 10 : 2);
    }
    // The secant can creep up on the minimum from one side, so it is used only while it shrinks the
    // interval enough.
    double share = highSlope > 0 && width <= before / 2 ? lowSlope / (lowSlope - highSlope) : 0.5;
    return low + width * Math.max(MARGIN, Math.min(share, 1 - MARGIN));
  }
}
