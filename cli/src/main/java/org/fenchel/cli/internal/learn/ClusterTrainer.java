package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.fenchel.cli.internal.Console;
import org.fenchel.io.regression.NamedModel;
import org.fenchel.regression.internal.RegressionSettings;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.internal.LinearSettings;

/** Trains on rows that a cluster holds. Files are named as the user typed them. */
public interface ClusterTrainer extends AutoCloseable {
  /** The Spark module lists one in {@code META-INF/services}. */
  interface Provider {
    /** Returns a trainer, which connects only when it loads rows. */
    ClusterTrainer open(String master, Console console);
  }

  /**
   * Returns the local file to write a model to, unless the model cannot go where it is named, or it
   * or the plot would replace one of the data's files.
   */
  Path output(String model, Optional<Path> plot, String data) throws IOException;

  /** Puts a model that was written to {@link #output} in its place, whole or not at all. */
  void publish(String model, Path written) throws IOException;

  /** Reads the rows to train on, and returns their number. */
  long load(String data) throws IOException;

  Result<LinearModel> train(LinearSettings settings, Options options) throws IOException;

  Result<NamedModel> train(RegressionSettings settings, Options options) throws IOException;

  @Override
  void close() throws IOException;
}
