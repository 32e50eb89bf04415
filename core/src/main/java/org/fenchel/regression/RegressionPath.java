package org.fenchel.regression;

import java.util.OptionalDouble;
import org.fenchel.regression.internal.PathRunner;

/** The fits of all rows as {@code α} falls, and their held-out errors if they were validated. */
public final class RegressionPath {
  private final PathRunner.Findings findings;
  private final int firstIndex;

  RegressionPath(PathRunner.Findings findings, int firstIndex) {
    this.findings = findings;
    this.firstIndex = firstIndex;
  }

  /** Returns the number of fits, which is below that asked for if the solve was stopped early. */
  public int size() {
    return findings.points().size();
  }

  /** Returns a fit, which knows its {@code α}. */
  public RegressionModel model(int index) {
    return findings.points().get(index).model().withFirstIndex(firstIndex);
  }

  /** Returns the objective of a fit. */
  public double objective(int index) {
    return findings.points().get(index).outcome().measurement().objective();
  }

  /** Returns the relative duality gap of a fit, where there is one. */
  public OptionalDouble gap(int index) {
    return findings.points().get(index).outcome().measurement().gap();
  }

  /** Returns the number of folds that were validated to the end, or 0 for a plain path. */
  public int folds() {
    return findings.errors().size();
  }

  /**
   * Returns the mean over the folds of the held-out error: the mean squared error, or for other
   * losses the mean loss. Without folds there is none.
   */
  public OptionalDouble error(int index) {
    return folds() == 0 ? OptionalDouble.empty() : OptionalDouble.of(findings.meanError(index));
  }

  /** Returns the standard error of that mean, which takes two folds. */
  public OptionalDouble standardError(int index) {
    if (folds() < 2) {
      return OptionalDouble.empty();
    }
    double mean = findings.meanError(index);
    double squares = 0;
    for (double[] fold : findings.errors()) {
      squares += (fold[index] - mean) * (fold[index] - mean);
    }
    return OptionalDouble.of(Math.sqrt(squares / (folds() - 1) / folds()));
  }

  /** Returns the index of the fit with the least held-out error, or without folds of the last. */
  public int chosen() {
    return findings.best();
  }
}
