package org.fenchel.bench.spark;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.stat.Summarizer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.RegressionModel;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.spark.PartitionedData;
import org.fenchel.spark.PartitionedRegression;

/**
 * Ridge logistic regression of Fashion-MNIST's shirts against the rest, with an intercept and
 * standardised columns, as is MLlib's default.
 *
 * <p>Both sides start from the same cached data set, and their times include packing its rows.
 * Fenchel stops when it has proved a tolerance. MLlib can prove none, so an untimed run finds the
 * first iteration that is as close to the optimum, and the timed ones stop there.
 */
public final class LogisticTrials {
  private static final int SHIRT = 6;
  private static final int PIXELS = 28 * 28;
  private static final double ALPHA = 1e-3;
  private static final int MOST_ITERATIONS = 2700;

  private final Dataset<Row> data;
  private final int repeats;

  /**
   * MLlib divides a variance by one less than the rows. This turns its variances into Fenchel's.
   */
  private final double correction;

  private final double[] variances;

  private LogisticTrials(Dataset<Row> data, int repeats) {
    this.data = data;
    this.repeats = repeats;
    correction = 1 - 1.0 / (double) data.count();
    Row summary = data.select(Summarizer.variance(data.col("features"))).first();
    variances = ((Vector) summary.get(0)).toArray();
  }

  /** Takes the file, the number of timed runs and some tolerances, and prints a JSON array. */
  public static void main(String[] arguments) throws IOException {
    int cores = Runtime.getRuntime().availableProcessors();
    SparkSession spark =
        SparkSession.builder()
            .master("local[" + cores + "]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .getOrCreate();
    try {
      Dataset<Row> data =
          spark
              .read()
              .format("libsvm")
              .option("numFeatures", PIXELS)
              .load(arguments[0])
              .withColumn("label", functions.col("label").equalTo(SHIRT).cast("double"))
              .repartition(cores)
              .cache();
      double[] tolerances =
          Arrays.stream(arguments).skip(2).mapToDouble(Double::parseDouble).toArray();
      LogisticTrials trials = new LogisticTrials(data, Integer.parseInt(arguments[1]));
      System.out.println(new ObjectMapper().writeValueAsString(trials.run(tolerances)));
    } finally {
      spark.stop();
    }
  }

  private List<Map<String, Object>> run(double[] tolerances) {
    double optimum = objective(fenchel(1e-10).solution().model());
    double closest = optimum * (1 + Arrays.stream(tolerances).min().orElseThrow());
    double[] history;
    int limit = 100;
    do {
      history = mllib(limit).summary().objectiveHistory();
      limit *= 3;
    } while (history[history.length - 1] > closest && limit <= MOST_ITERATIONS);

    List<Map<String, Object>> trials = new ArrayList<>();
    for (double tolerance : tolerances) {
      int needed = 1;
      while (needed + 1 < history.length && history[needed] > optimum * (1 + tolerance)) {
        needed++;
      }
      int iterations = needed;
      Map<String, Object> trial = new LinkedHashMap<>();
      trial.put("tolerance", tolerance);
      Result<NamedModel> ours = timed(() -> fenchel(tolerance), trial, "seconds");
      trial.put("iterations", ours.iterations());
      trial.put("excess", objective(ours.solution().model()) / optimum - 1);
      LogisticRegressionModel theirs = timed(() -> mllib(iterations), trial, "peer_seconds");
      trial.put("peer_iterations", iterations);
      trial.put("peer_excess", objective(theirs.coefficients(), theirs.intercept()) / optimum - 1);
      trials.add(trial);
    }
    return trials;
  }

  /** Records the median time. */
  private <T> T timed(Supplier<T> fit, Map<String, Object> trial, String field) {
    double[] seconds = new double[repeats];
    T last = null;
    for (int run = 0; run < repeats; run++) {
      System.gc();
      long start = System.nanoTime();
      last = fit.get();
      seconds[run] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds);
    trial.put(field, seconds[repeats / 2]);
    return Objects.requireNonNull(last);
  }

  private Result<NamedModel> fenchel(double tolerance) {
    try (PartitionedData rows = PartitionedData.of(data, "features", "label")) {
      return PartitionedRegression.of(rows)
          .loss(Loss.logistic())
          .penalty(Penalty.ridge())
          .alpha(ALPHA)
          .standardized()
          .solve(Options.defaults().tolerance(tolerance));
    }
  }

  private LogisticRegressionModel mllib(int iterations) {
    return new LogisticRegression()
        .setRegParam(ALPHA * correction)
        .setTol(0)
        .setMaxIter(iterations)
        .fit(data);
  }

  private double objective(RegressionModel model) {
    return objective(Vectors.dense(model.coefficients()), model.intercept());
  }

  /** Works the objective out from the formula, the same way for both sides. */
  private double objective(Vector w, double b) {
    double loss =
        data.select("features", "label")
            .javaRDD()
            .mapToDouble(
                row -> {
                  double margin = (2 * row.getDouble(1) - 1) * (((Vector) row.get(0)).dot(w) + b);
                  return Math.max(0, -margin) + Math.log1p(Math.exp(-Math.abs(margin)));
                })
            .mean();
    double squares = 0;
    for (int j = 0; j < variances.length; j++) {
      squares += correction * variances[j] * w.apply(j) * w.apply(j);
    }
    return loss + ALPHA * squares / 2;
  }
}
