package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.data.TrainingData;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The data of a training command: how it is read, and whether it is reduced. */
final class DataOptions {
  @Mixin private DataFlags flags = new DataFlags();

  @Option(
      names = "--components",
      paramLabel = "K",
      order = 44,
      description = "First reduce the points to K features, by a truncated SVD without centring.")
  private @Nullable Integer components;

  /** Returns the files that are read, for {@link SolveRun#checkOutputs}. */
  List<Path> inputs(Path data) {
    return flags.inputs(data);
  }

  /** Tells whether the points will be projected, which a precomputed kernel cannot be. */
  boolean reduces() {
    return components != null;
  }

  /**
   * Reads, selects and reduces the data, and prints what the user should know of it. The time limit
   * counts from the end of reading.
   */
  TrainingData load(Path data, boolean realTargets, SolveRun run) throws IOException {
    return load(flags.describe(data, realTargets), run);
  }

  /** The same for points that have no labels. */
  TrainingData loadUnlabelled(Path data, SolveRun run) throws IOException {
    return load(flags.describe(data, false).unlabelled(), run);
  }

  private TrainingData load(DataFile file, SolveRun run) throws IOException {
    Integer count = components;
    if (count != null) {
      Arguments.positive("--components", count);
    }
    TrainingData training = file.read(run.options().threads());
    run.console().warn(training.warnings());
    run.startClock();
    return count == null
        ? training
        : run.onInput(timed -> reduce(training, count, timed, run.console()));
  }

  private static TrainingData reduce(
      TrainingData training, int count, Options options, Console console) {
    Deadline deadline = Requests.deadline(options, System.nanoTime());
    Optional<TrainingData> reduced = deadline.attempt(() -> training.reduce(count, options));
    if (reduced.isEmpty()) {
      console.warn(
          List.of(
              "There was no time to find the components, so the points were not reduced and nothing was learnt."));
    }
    return reduced.orElse(training);
  }

  /** Returns the weights by label. A class that no point has is left out, with a warning. */
  static Map<Integer, Double> weights(
      WeightOptions weights, TrainingData training, Console console) {
    return weights.byLabel(
        name -> {
          double label = training.encoding().labelOf(name).orElse(Double.NaN);
          return Arrays.stream(training.dataset().labels()).anyMatch(other -> other == label)
              ? label
              : Double.NaN;
        },
        console);
  }
}
