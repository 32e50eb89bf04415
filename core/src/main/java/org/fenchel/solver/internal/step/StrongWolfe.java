package org.fenchel.solver.internal.step;

/** A sufficient decrease at which the slope is at most a fraction of the first (Wolfe, 1969). */
public record StrongWolfe(double c1, double c2) implements LineSearch {
  @Override
  public double choose(LineFunction line) {
    Bracket bracket = new Bracket(line, Double.POSITIVE_INFINITY);
    double t = line.guess();
    for (int trial = 0; trial < MOST_TRIALS && !bracket.isClosed(); trial++) {
      line.probe(t);
      boolean decreases = line.decreases(c1);
      if (decreases && Math.abs(line.slope()) <= -c2 * line.firstSlope()) {
        return t;
      }
      t = bracket.narrow(t, decreases);
    }
    return bracket.low();
  }
}
