package org.fenchel.cli.internal.learn;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.io.completion.Pairs;
import org.fenchel.regression.completion.CompletedMatrix;
import org.fenchel.regression.completion.Entries;
import org.fenchel.solver.Result;
import org.jspecify.annotations.Nullable;

/** What {@code complete} prints. */
final class CompletionReport {
  private CompletionReport() {}

  static long cells(Entries entries) {
    return (long) entries.rowIds().size() * entries.columnIds().size();
  }

  /** With {@code asked} null, the whole matrix was predicted. */
  static Report of(
      Result<CompletedMatrix> result,
      @Nullable Entries heldOut,
      @Nullable Pairs asked,
      boolean chosen,
      Path output,
      Console console) {
    CompletedMatrix matrix = result.solution();
    Entries known = matrix.known();
    int unknown = asked == null ? 0 : uncovered(matrix, asked);
    int unknownHeldOut = heldOut == null ? 0 : uncovered(matrix, Pairs.of(heldOut));
    if (unknown > 0) {
      console.warn(
          List.of(
              output
                  + ": Pairs with an id that no fitted entry has: "
                  + unknown
                  + ". They get a mean of the known values."));
    }
    long predictions = asked == null ? cells(known) : asked.size();
    double trainError = matrix.rmse(known);
    double testError = heldOut == null ? Double.NaN : matrix.rmse(heldOut);
    List<Double> spectrum = new ArrayList<>();
    for (double value : matrix.singularValues()) {
      spectrum.add(value);
    }
    Report report =
        Report.of(result)
            .field("residual", result.residual())
            .field("bound_risk", result.lowerBound().isPresent() ? matrix.boundRisk() : Double.NaN)
            .field("lambda", matrix.lambda())
            .field("rank", matrix.rank())
            .field("singular_values", spectrum)
            .field("offset", matrix.offset())
            .field("rows", known.rowIds().size())
            .field("columns", known.columnIds().size())
            .field("entries", known.size())
            .field("train_rmse", trainError)
            .field("test_rmse", testError)
            .field("predictions", predictions)
            .field("unknown_pairs", unknown)
            .line(ResultText.summary(result));
    if (matrix.boundRisk() > 0) {
      report.line(
          "That bound rests on a random vector, and fails with a probability below "
              + Numbers.brief(matrix.boundRisk(), 3)
              + ".");
    }
    report.line(
        "Rank "
            + matrix.rank()
            + " at lambda "
            + Numbers.brief(matrix.lambda(), 4)
            + (chosen ? " (chosen)" : "")
            + ", with RMSE "
            + Numbers.brief(trainError, 4)
            + " on "
            + known.size()
            + " entries of "
            + known.rowIds().size()
            + " x "
            + known.columnIds().size()
            + ".");
    if (heldOut != null) {
      report.line(
          "Held-out RMSE "
              + Numbers.brief(testError, 4)
              + " on "
              + heldOut.size()
              + " entries"
              + (unknownHeldOut > 0 ? ", " + unknownHeldOut + " of them with a new id." : "."));
    }
    return report.line(
        output + ": " + predictions + (predictions == 1 ? " prediction." : " predictions."));
  }

  private static int uncovered(CompletedMatrix matrix, Pairs pairs) {
    int count = 0;
    for (int i = 0; i < pairs.size(); i++) {
      count += matrix.covers(pairs.rows().get(i), pairs.columns().get(i)) ? 0 : 1;
    }
    return count;
  }
}
