package org.fenchel.cli.internal.plot;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.cli.internal.Goal;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.Loss;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Checkpoint;
import org.jspecify.annotations.Nullable;

/** Chooses the panels for a regression. */
public final class RegressionFigure {
  private RegressionFigure() {}

  /**
   * A path stands beside its validation curve if it has one, and all else beside its convergence.
   */
  public static Figure of(
      NamedModel named, @Nullable RegressionPath path, List<Checkpoint> history, Goal goal) {
    boolean sweep = path != null && path.size() > 1;
    if (path != null && sweep && path.folds() > 0) {
      return new Figure(
          AlphaPanel.coefficients(path, named.features()), AlphaPanel.validation(path));
    }
    List<Checkpoint> kept = new ArrayList<>();
    for (Checkpoint check : history) {
      if (check.part() == (path == null ? 0 : path.chosen())) {
        kept.add(check);
      }
    }
    return new Figure(
        path != null && sweep
            ? AlphaPanel.coefficients(path, named.features())
            : coefficients(named),
        new ConvergencePanel(kept, goal));
  }

  private static Panel coefficients(NamedModel named) {
    double[] w = named.model().coefficients();
    return w.length <= NamedBars.MOST_BARS
        ? new NamedBars(ProfilePanel.TITLE, named.features(), w)
        : new ProfilePanel(named);
  }

  /** Returns what cross-validation scores under a loss. */
  public static String errorName(Loss loss) {
    return loss.equals(Loss.squared()) ? "mean squared error" : "mean " + loss.type() + " loss";
  }
}
