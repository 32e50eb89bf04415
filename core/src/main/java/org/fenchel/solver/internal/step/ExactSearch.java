package org.fenchel.solver.internal.step;

/** The minimum along the line up to a longest step, found as the zero of the slope. */
public record ExactSearch(double longest) implements LineSearch {
  @Override
  public double choose(LineFunction line) {
    Bracket bracket = new Bracket(line, longest);
    double flat = -Math.pow(line.point().precision().epsilon(), 2.0 / 3) * line.firstSlope();
    double t = Math.min(line.guess(), longest);
    for (int trial = 0; trial < MOST_TRIALS && !bracket.isClosed(); trial++) {
      line.probe(t);
      boolean decreases = line.decreases(0);
      if (decreases && (Math.abs(line.slope()) <= flat || (t == longest && line.slope() < 0))) {
        return t;
      }
      t = bracket.narrow(t, decreases);
    }
    return bracket.low();
  }
}
