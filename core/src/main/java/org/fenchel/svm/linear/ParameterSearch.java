package org.fenchel.svm.linear;

import java.util.List;
import org.fenchel.svm.Scores;

/** The settings that {@link Linear#search} tried, and the best of them. */
public final class ParameterSearch {
  private final List<Trial> trials;
  private final Trial best;

  /**
   * One cross-validated setting.
   *
   * @param cost {@code C}
   * @param tube {@code p}, which is 0 for a classifier
   * @param scores how well the held-out points were predicted
   */
  public record Trial(double cost, double tube, Scores scores) {}

  ParameterSearch(List<Trial> trials, boolean regression) {
    this.trials = List.copyOf(trials);
    Trial leader = trials.get(0);
    for (Trial trial : trials) {
      boolean better =
          regression
              ? trial.scores.meanSquaredError() < leader.scores.meanSquaredError()
              : trial.scores.correct() > leader.scores.correct();
      leader = better ? trial : leader;
    }
    best = leader;
  }

  /** Returns the trials in the order in which they ran. */
  public List<Trial> trials() {
    return trials;
  }

  /** Returns the first trial with the highest accuracy, or the least mean squared error. */
  public Trial best() {
    return best;
  }
}
