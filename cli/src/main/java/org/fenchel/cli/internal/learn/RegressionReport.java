package org.fenchel.cli.internal.learn;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.fenchel.cli.internal.Excerpts;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.plot.RegressionFigure;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.RegressionModel;
import org.fenchel.regression.RegressionPath;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;

/** What {@code regress train} prints. */
final class RegressionReport {
  /** A longer table shows only its largest coefficients. */
  private static final int MOST_ROWS = 50;

  /** A path shows about so many of its fits. */
  private static final int PATH_ROWS = 12;

  private RegressionReport() {}

  static Report of(
      Result<RegressionModel> result,
      NamedModel named,
      @Nullable RegressionPath path,
      String file,
      boolean json) {
    Report report = Report.of(result);
    RegressionModel model = named.model();
    if (json) {
      addFields(report, named, path);
      return report.field("residual", result.residual()).field("model", file);
    }
    if (path != null && path.size() > 1) {
      addPath(report, path);
    }
    addCoefficients(report, named);
    if (!named.classes().isEmpty()) {
      report.line(
          "These give the log-odds of "
              + Quoted.of(named.classes().get(1))
              + " against "
              + Quoted.of(named.classes().get(0))
              + ".");
    }
    if (path != null && path.folds() > 0) {
      OptionalDouble spread = path.standardError(path.chosen());
      report.line(
          "Held-out "
              + RegressionFigure.errorName(model.loss())
              + " over "
              + path.folds()
              + " folds: "
              + Numbers.brief(path.error(path.chosen()).orElseThrow(), 6)
              + (spread.isPresent()
                  ? " (standard error " + Numbers.brief(spread.getAsDouble(), 2) + ")."
                  : "."));
    }
    String penalty =
        model.penalty().equals(Penalty.none())
            ? "no penalty"
            : model.penalty() + " with alpha " + Numbers.brief(model.alpha(), 6);
    return report
        .line(ResultText.summary(result))
        .line(
            file
                + ": "
                + model.loss()
                + " loss, "
                + penalty
                + ", "
                + model.nonZeros()
                + " of "
                + named.features().size()
                + " coefficients not zero.");
  }

  private static void addFields(Report report, NamedModel named, @Nullable RegressionPath path) {
    RegressionModel model = named.model();
    report
        .field("loss", model.loss().type().toString())
        .field("delta", model.loss().delta())
        .field("penalty", model.penalty().type().toString())
        .field("alpha", model.alpha())
        .field("l1_ratio", model.penalty().l1Ratio())
        .field("features", named.features())
        .field("coefficients", boxed(model.coefficients()))
        .field("intercept", model.intercept())
        .field("classes", named.classes().isEmpty() ? null : named.classes());
    if (path == null) {
      return;
    }
    report.field("folds", path.folds()).field("cv_error", path.error(path.chosen()));
    // One fit's coefficients are spelled out at a time.
    report.field(
        "path",
        new AbstractList<Map<String, Object>>() {
          @Override
          public Map<String, Object> get(int k) {
            Map<String, Object> point = new LinkedHashMap<>();
            point.put("alpha", path.model(k).alpha());
            point.put("objective", path.objective(k));
            point.put("gap", path.gap(k));
            point.put("cv_error", path.error(k));
            point.put("cv_standard_error", path.standardError(k));
            point.put("non_zeros", path.model(k).nonZeros());
            point.put("intercept", path.model(k).intercept());
            point.put("coefficients", boxed(path.model(k).coefficients()));
            return point;
          }

          @Override
          public int size() {
            return path.size();
          }
        });
  }

  private static List<Double> boxed(double[] values) {
    List<Double> list = new ArrayList<>(values.length);
    for (double value : values) {
      list.add(value);
    }
    return list;
  }

  private static void addPath(Report report, RegressionPath path) {
    List<String[]> rows = new ArrayList<>();
    rows.add(
        new String[] {
          "alpha", "not zero", "objective", path.folds() > 0 ? "held-out error" : "", ""
        });
    int stride = (path.size() + PATH_ROWS - 1) / PATH_ROWS;
    for (int k = 0; k < path.size(); k++) {
      if (k % stride == 0 || k == path.chosen() || k == path.size() - 1) {
        rows.add(
            new String[] {
              Numbers.brief(path.model(k).alpha(), 4),
              Integer.toString(path.model(k).nonZeros()),
              Numbers.brief(path.objective(k), 6),
              path.error(k).isPresent() ? Numbers.brief(path.error(k).getAsDouble(), 6) : "",
              k == path.chosen() ? "<- kept" : ""
            });
      }
    }
    addTable(report, rows);
    if (stride > 1) {
      report.line("(" + (rows.size() - 1) + " of " + path.size() + " fits. --json has all.)");
    }
    report.line("");
  }

  private static void addCoefficients(Report report, NamedModel named) {
    double[] w = named.model().coefficients();
    List<String> features = named.features();
    List<String[]> rows = new ArrayList<>();
    rows.add(new String[] {"feature", " coefficient"});
    rows.add(row("(intercept)", named.model().intercept()));
    for (int j : Excerpts.allOrLargest(w, MOST_ROWS)) {
      rows.add(row(Excerpts.printable(features.get(j), 60), w[j]));
    }
    addTable(report, rows);
    if (w.length > MOST_ROWS) {
      report.line(
          "(The "
              + (rows.size() - 2)
              + " largest of "
              + w.length
              + ". The model file and --json have all.)");
    }
    report.line("");
  }

  private static String[] row(String name, double value) {
    return new String[] {name, (value < 0 ? "" : " ") + Numbers.brief(value, 8)};
  }

  private static void addTable(Report report, List<String[]> rows) {
    int[] widths = new int[rows.get(0).length];
    for (String[] row : rows) {
      for (int c = 0; c < widths.length; c++) {
        widths[c] = Math.max(widths[c], row[c].length());
      }
    }
    for (String[] row : rows) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < widths.length; c++) {
        line.append(row[c]).append(" ".repeat(widths[c] - row[c].length() + 2));
      }
      report.line(line.toString().stripTrailing());
    }
  }
}
