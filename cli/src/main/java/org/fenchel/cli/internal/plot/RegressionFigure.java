package org.fenchel.cli.internal.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.fenchel.cli.internal.Goal;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.Loss;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Checkpoint;
import org.jspecify.annotations.Nullable;

/** Chooses the panels for a regression, and what of a wide model is worth showing. */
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
            : new CoefficientPanel(named),
        new ConvergencePanel(kept, goal));
  }

  /** Returns what cross-validation scores under a loss. */
  public static String errorName(Loss loss) {
    return loss.equals(Loss.squared()) ? "mean squared error" : "mean " + loss.type() + " loss";
  }

  /** Returns all indices if there are few, and else those of the largest non-zeros, ascending. */
  public static List<Integer> largest(double[] values, int most) {
    List<Integer> indices = new ArrayList<>();
    for (int j = 0; j < values.length; j++) {
      if (values.length <= most || values[j] != 0) {
        indices.add(j);
      }
    }
    if (indices.size() > most) {
      indices.sort(Comparator.comparingDouble(j -> -Math.abs(values[j])));
      indices.subList(most, indices.size()).clear();
      Collections.sort(indices);
    }
    return indices;
  }

  /** Returns a column's name on one line of at most so many characters. */
  public static String printable(String name, int length) {
    StringBuilder shown = new StringBuilder();
    for (char c :
        (name.length() > length ? name.substring(0, length - 3) + "..." : name).toCharArray()) {
      shown.append(Character.isISOControl(c) ? ' ' : c);
    }
    return shown.toString();
  }
}
