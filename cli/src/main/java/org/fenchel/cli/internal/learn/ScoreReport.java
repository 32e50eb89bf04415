package org.fenchel.cli.internal.learn;

import org.fenchel.cli.internal.Report;
import org.fenchel.io.internal.PrintfNumbers;
import org.fenchel.svm.Scores;

/** The scores of cross-validation, in the peers' words, which scripts parse. */
final class ScoreReport {
  private ScoreReport() {}

  static Report fields(Report report, Scores scores, boolean regression) {
    return regression
        ? report
            .field("mse", scores.meanSquaredError())
            .field("squared_correlation", scores.squaredCorrelation())
        : report.field("accuracy", scores.accuracy());
  }

  static Report crossValidation(Report report, Scores scores, boolean regression) {
    fields(report, scores, regression);
    if (!regression) {
      return report.line("Cross Validation Accuracy = " + g(100 * scores.accuracy()) + "%");
    }
    return report
        .line("Cross Validation Mean squared error = " + g(scores.meanSquaredError()))
        .line(
            "Cross Validation Squared correlation coefficient = " + g(scores.squaredCorrelation()));
  }

  /** Returns a number as C's {@code %g} prints it. */
  static String g(double value) {
    return PrintfNumbers.general(value, 6);
  }
}
