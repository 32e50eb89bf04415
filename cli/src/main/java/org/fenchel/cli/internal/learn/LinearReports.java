package org.fenchel.cli.internal.learn;

import static org.fenchel.cli.internal.learn.ScoreReport.g;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.solver.Result;
import org.fenchel.svm.Validation;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.ParameterSearch;

/** What {@code linear train} prints. The lines that scripts parse are worded as LIBLINEAR's. */
final class LinearReports {
  private LinearReports() {}

  static Report training(Result<LinearModel> result, long points, String target) {
    LinearModel model = result.solution();
    int used = 0;
    double[] weights = model.weights();
    for (double weight : weights) {
      used += weight != 0 ? 1 : 0;
    }
    int classes = model.labels().length;
    return Report.of(result)
        .field("residual", result.residual())
        .field("labels", classes == 0 ? null : model.labels())
        .field("nonzero_weights", used)
        .field("model", target)
        .line(ResultText.summary(result))
        .line(
            target
                + ": "
                + weights.length
                + " weights, "
                + used
                + " of them not zero, from "
                + points
                + " points"
                + (classes == 0
                    ? "."
                    : " of " + classes + (classes == 1 ? " class." : " classes.")));
  }

  static Report validation(Result<Validation> result, boolean regression, boolean silent) {
    Report report = Report.of(result);
    if (!silent) {
      report.line(ResultText.summary(result));
    }
    return ScoreReport.crossValidation(report, result.solution().scores(), regression);
  }

  static Report search(
      Result<ParameterSearch> result, int folds, boolean regression, boolean silent) {
    ParameterSearch.Trial best = result.solution().best();
    Report report = ScoreReport.fields(Report.of(result), best.scores(), regression);
    report.line("Doing parameter search with " + folds + "-fold cross validation.");
    List<Map<String, Double>> trials = new ArrayList<>();
    for (ParameterSearch.Trial trial : result.solution().trials()) {
      Map<String, Double> fields = new LinkedHashMap<>();
      fields.put("c", trial.cost());
      String line = "log2c=" + fixed(Math.log(trial.cost()) / Math.log(2));
      if (regression) {
        fields.put("p", trial.tube());
        fields.put("mse", trial.scores().meanSquaredError());
        line +=
            "\tp="
                + fixed(trial.tube())
                + "\tMean squared error="
                + g(trial.scores().meanSquaredError());
      } else {
        fields.put("accuracy", trial.scores().accuracy());
        line += "\trate=" + g(100 * trial.scores().accuracy());
      }
      trials.add(fields);
      if (!silent) {
        report.line(line);
      }
    }
    return report
        .field("c", best.cost())
        .field("p", regression ? best.tube() : null)
        .field("trials", trials)
        .line(
            "Best C = "
                + g(best.cost())
                + (regression
                    ? " Best p = "
                        + g(best.tube())
                        + "  CV MSE = "
                        + g(best.scores().meanSquaredError())
                    : "  CV accuracy = " + g(100 * best.scores().accuracy()) + "%"));
  }

  private static String fixed(double value) {
    return String.format(Locale.ROOT, "%7.2f", value);
  }
}
