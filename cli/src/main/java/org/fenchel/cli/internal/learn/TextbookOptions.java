package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.cli.internal.plot.BoundaryPanel;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.CostPanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.io.data.TrainingData;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.margin.Hyperplane;
import org.fenchel.svm.margin.MarginMethod;
import org.fenchel.svm.margin.MarginSvm;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that turn a training command to the textbook linear SVM. */
final class TextbookOptions {
  /** A wider {@code w} is left to the model file. */
  private static final int MOST_WEIGHTS = 1 << 24;

  private static final int MOST_SHOWN = 10;

  @Option(
      names = "--hard-margin",
      order = 30,
      description =
          "The textbook linear SVM for two classes: minimise |w|^2/2 with y(w.x + b) >= 1.")
  private boolean hardMargin;

  @Option(
      names = "--lambda",
      paramLabel = "L",
      order = 31,
      description = {
        "The same with a soft margin: minimise the mean hinge loss plus L |w|^2.",
        "With either, --method may be subgradient, forward-backward, douglas-rachford or log-barrier."
      })
  private @Nullable Double lambda;

  boolean isRequested() {
    return hardMargin || lambda != null;
  }

  /** Refuses bad usage. Call it before the data is read. */
  void check(String method) {
    if (hardMargin && lambda != null) {
      throw new IllegalArgumentException("Give --hard-margin or --lambda, not both.");
    }
    if (lambda != null) {
      Arguments.positive("--lambda", lambda);
    }
    methodOf(method);
  }

  /**
   * Trains, writes the model and the plot, reports, and returns the exit code.
   *
   * @param file the hyperplane in the command's format
   * @param fields adds the command's own fields to the report
   */
  int train(
      TrainingData training,
      String method,
      SolveRun run,
      Function<Hyperplane, SolveRun.Product> file,
      BiConsumer<Result<Hyperplane>, Report> fields)
      throws IOException {
    Dataset data = training.dataset();
    Goal goal =
        new Goal(true, run.options().tolerance().orElse(methodOf(method).defaultTolerance()));
    Result<Hyperplane> result = run.solve(goal, options -> solve(data, method, options));
    run.write(
        result,
        outputs -> file.apply(result.solution()).writeTo(outputs),
        () -> figure(result, training, goal, run.options()));
    Report report = describe(Report.of(result).line(ResultText.summary(result)), result, data);
    fields.accept(result, report);
    return run.conclude(result, goal, report, "model");
  }

  /** Solves. What is wrong with the data is an {@link IllegalArgumentException}. */
  Result<Hyperplane> solve(Dataset data, String method, Options options) {
    MarginSvm problem =
        lambda == null ? MarginSvm.hardMargin(data) : MarginSvm.softMargin(data, lambda);
    return problem.using(methodOf(method)).solve(options);
  }

  private static MarginMethod methodOf(String word) {
    for (MarginMethod method : MarginMethod.values()) {
      if (method.toString().equals(word.equals("barrier") ? "log-barrier" : word)) {
        return method;
      }
    }
    throw new IllegalArgumentException(
        "The textbook SVM has no method '"
            + word
            + "'. Use auto, subgradient, forward-backward, douglas-rachford or log-barrier.");
  }

  /** Adds the hyperplane's fields and lines. Without a solution the fields are {@code null}. */
  private static Report describe(Report report, Result<Hyperplane> result, Dataset data) {
    if (!ResultText.hasProduct(result)) {
      for (String name : List.of("w", "b", "margin", "support_vectors", "support_rows")) {
        report.field(name, null);
      }
      return report;
    }
    Hyperplane plane = result.solution();
    int[] rows = plane.supportRows();
    List<Double> w = null;
    if (data.samples().maxIndex() <= MOST_WEIGHTS) {
      w = new ArrayList<>();
      for (double weight : plane.w()) {
        w.add(weight);
      }
    }
    return report
        .field("w", w)
        .field("b", plane.b())
        .field("margin", plane.margin())
        .field("support_vectors", rows.length)
        .field("support_rows", rows)
        .line(
            (w == null ? "" : "w = " + show(w) + ", ") + "b = " + Numbers.brief(plane.b(), 6) + ".")
        .line("Margin 1/|w| = " + Numbers.brief(plane.margin(), 6) + ", with " + show(rows) + ".");
  }

  private static String show(List<Double> w) {
    StringJoiner shown = new StringJoiner(", ", "(", ")");
    for (double weight : w.subList(0, Math.min(w.size(), MOST_SHOWN))) {
      shown.add(Numbers.brief(weight, 6));
    }
    if (w.size() > MOST_SHOWN) {
      shown.add("and " + (w.size() - MOST_SHOWN) + " more");
    }
    return shown.toString();
  }

  private static String show(int[] rows) {
    String count = rows.length + (rows.length == 1 ? " support vector" : " support vectors");
    if (rows.length == 0 || rows.length > MOST_SHOWN) {
      return count;
    }
    StringJoiner shown = new StringJoiner(", ", count + " (rows ", ", counted from 0)");
    for (int row : rows) {
      shown.add(Integer.toString(row));
    }
    return shown.toString();
  }

  /** Returns the points with their boundary, beside the cost and the gap. */
  private static Figure figure(
      Result<Hyperplane> result, TrainingData training, Goal goal, Options options) {
    Hyperplane plane = result.solution();
    return new Figure(
        BoundaryPanel.classes(
            training.dataset(),
            training.encoding()::nameOf,
            plane.supportRows(),
            plane::predict,
            plane::decisionValues,
            options),
        new CostPanel(result.history()),
        new ConvergencePanel(result.history(), goal));
  }
}
