package org.fenchel.spark.internal.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.SparkException;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.learn.ClusterException;
import org.fenchel.cli.internal.learn.ClusterTrainer;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.internal.RegressionSettings;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.spark.PartitionedData;
import org.fenchel.spark.PartitionedLinear;
import org.fenchel.spark.PartitionedRegression;
import org.fenchel.spark.internal.rows.TextFiles;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.internal.LinearSettings;
import org.jspecify.annotations.Nullable;

/** {@code linear train} and {@code regress train} on Spark. */
final class SparkTrainer implements ClusterTrainer {
  private final Connection connection;
  private final HadoopStorage storage;
  private @Nullable PartitionedData rows;

  private interface Work<T> {
    T run() throws IOException, SparkException;
  }

  SparkTrainer(String master, Console console) {
    connection = new Connection(master, "Fenchel training", console);
    storage = new HadoopStorage(connection.hadoop(), Path.of("").toAbsolutePath(), "model", false);
  }

  @Override
  public Path output(String model, Optional<Path> plot, String data) throws IOException {
    if (storage.identity(model).equals(storage.identity(data))) {
      throw alsoAnInput(model);
    }
    Optional<Path> local = storage.local(model);
    Path draft = local.isPresent() ? local.get() : storage.output(model);
    String remote = local.isPresent() ? null : storage.identity(model);
    for (FileStatus file : TextFiles.list(data, connection.hadoop())) {
      String name = file.getPath().toString();
      Optional<Path> input = storage.local(name);
      if (name.equals(remote) || isSame(input, local)) {
        throw alsoAnInput(model);
      }
      if (isSame(input, plot)) {
        throw alsoAnInput(plot.orElseThrow().toString());
      }
    }
    return draft;
  }

  private static boolean isSame(Optional<Path> input, Optional<Path> output) throws IOException {
    return input.isPresent()
        && output.isPresent()
        && Files.exists(output.get())
        && Files.exists(input.get())
        && Files.isSameFile(input.get(), output.get());
  }

  private static IllegalArgumentException alsoAnInput(String output) {
    return new IllegalArgumentException(
        output + ": this is also an input, which would be lost. Name another file.");
  }

  @Override
  public void publish(String model, Path written) throws IOException {
    if (storage.local(model).isEmpty()) {
      storage.publish(model, written);
    }
  }

  @Override
  public long load(String data) throws IOException {
    PartitionedData loaded = attempt(() -> PartitionedData.libsvm(connection.start(), data));
    rows = loaded;
    return loaded.rows();
  }

  @Override
  public Result<LinearModel> train(LinearSettings posed, Options options) throws IOException {
    PartitionedLinear problem =
        PartitionedLinear.of(Objects.requireNonNull(rows))
            .type(posed.type())
            .cost(posed.cost())
            .tube(posed.tube())
            .bias(posed.bias());
    for (Map.Entry<Integer, Double> weight : posed.weights().entrySet()) {
      problem = problem.weight(weight.getKey(), weight.getValue());
    }
    PartitionedLinear weighted = problem;
    return attempt(() -> weighted.solve(options));
  }

  @Override
  public Result<NamedModel> train(RegressionSettings posed, Options options) throws IOException {
    PartitionedRegression problem =
        PartitionedRegression.of(Objects.requireNonNull(rows))
            .loss(posed.loss())
            .penalty(posed.penalty());
    problem = posed.alpha().isEmpty() ? problem : problem.alpha(posed.alpha().getAsDouble());
    problem = posed.intercept() ? problem : problem.withoutIntercept();
    problem = posed.standardize() ? problem.standardized() : problem;
    PartitionedRegression complete =
        posed.method() == null ? problem : problem.using(posed.method());
    return attempt(() -> complete.solve(options));
  }

  private static <T> T attempt(Work<T> work) throws IOException {
    try {
      return work.run();
    } catch (SparkException | IllegalStateException e) {
      throw new ClusterException("Spark failed: " + Connection.summary(e), e);
    }
  }

  @Override
  public void close() throws IOException {
    try (storage) {
      connection.close();
    }
  }
}
