package org.fenchel.cli.internal.learn;

import java.nio.file.Path;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Writes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The two files of {@code svm train} and {@code linear train}, named as their peers name them. */
final class TrainingFiles {
  private static final String SUFFIX = ".model";

  @Parameters(index = "0", paramLabel = "DATA", description = DataFlags.FORMATS)
  @Reads
  private Path data = Path.of("");

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "MODEL",
      description = "Default: DATA's name plus " + SUFFIX + ", in the working directory.")
  @Writes(modelSuffix = SUFFIX)
  private @Nullable Path model;

  Path data() {
    return data;
  }

  Path model() {
    return model != null ? model : Path.of(data.getFileName() + SUFFIX);
  }
}
