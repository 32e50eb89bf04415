package org.fenchel.solver.internal.step;

/** A step that is neither too long nor too short, judged by values alone (Goldstein, 1965). */
public record Goldstein(double c) implements LineSearch {
  @Override
  public double choose(LineFunction line) {
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double t = line.guess();
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      line.probe(t);
      if (!line.decreases(c)) {
        high = t;
      } else if (line.decreases(1 - c)) {
        low = t;
      } else {
        return t;
      }
      t = Double.isFinite(high) ? (low + high) / 2 : 4 * t;
    }
    return low;
  }
}
