package org.fenchel.cli.internal.learn;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.FileArgument;
import org.fenchel.cli.internal.SparkModule;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code --spark} on a command whose parameters are the data and the model. */
final class SparkOption {
  private static final List<String> OF_TABLES =
      List.of(
          "--labels",
          "--target",
          "--ignore",
          "--classes",
          "--components",
          "--delimiter",
          "--decimal",
          "--header",
          "--sheet");

  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      order = 55,
      description =
          "Train on Apache Spark, as in local[4] or spark://HOST:PORT, to a gap of 1e-6. DATA is then LIBSVM text: a file, folder or pattern that Hadoop can read.")
  private @Nullable String master;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  boolean isGiven() {
    return master != null;
  }

  /** Refuses each of these options that was given. */
  void refuse(List<String> names, String reason) {
    for (String name : names) {
      if (command().findOption(name) != null
          && command().commandLine().getParseResult().hasMatchedOption(name)) {
        throw new IllegalArgumentException(name + " does not go with --spark" + reason);
      }
    }
  }

  private CommandSpec command() {
    return Objects.requireNonNull(command);
  }

  /** Returns {@code DATA} as it was typed, since a {@link Path} would spoil a URI. */
  String data() {
    return Objects.requireNonNull(FileArgument.typed(command().positionalParameters().get(0)));
  }

  /** Returns {@code MODEL} as it was typed, or else the command's default. */
  String model(Path standard) {
    String typed = FileArgument.typed(command().positionalParameters().get(1));
    return typed != null ? typed : standard.toString();
  }

  /** Refuses what no training on Spark can do, and finds the Spark module. */
  ClusterTrainer open(Options options, Console console) {
    refuse(OF_TABLES, ", which reads LIBSVM text as it is.");
    refuse(List.of("--threads"), ". Give the cores to Spark, as in local[4].");
    refuse(List.of("--device", "--cublas"), ", which trains on the executors' processors.");
    if (options.backend() == Backend.BLAS || options.backend() == Backend.CUDA) {
      refuse(List.of("--backend"), " unless it is auto, simd or reference.");
    }
    if (options.precision().equals(Optional.of(Precision.F32))) {
      refuse(List.of("--precision"), " unless it is f64.");
    }
    return SparkModule.service(ClusterTrainer.Provider.class)
        .open(Objects.requireNonNull(master), console);
  }
}
