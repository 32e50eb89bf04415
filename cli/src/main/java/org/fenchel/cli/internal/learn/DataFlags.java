package org.fenchel.cli.internal.learn;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.TableFlags;
import org.fenchel.io.data.DataFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read a file of points, for training and prediction alike. */
final class DataFlags {
  /** The description of a command's {@code DATA}. */
  static final String FORMATS = "LIBSVM text, a table, .npy or IDX, gzipped or not.";

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      order = 40,
      description = "The labels of a table or array: IDX, .npy, or text with one on each line.")
  @Reads
  private @Nullable Path labels;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      order = 41,
      description =
          "The label's column, by name or number. Default: the last; in svm and linear, a first one named label, class or target.")
  private @Nullable String target;

  @Option(
      names = "--ignore",
      paramLabel = "A,B",
      order = 42,
      description = "Leave out these columns, by name or number.")
  private @Nullable String ignored;

  @Option(
      names = "--classes",
      paramLabel = "A,B",
      order = 43,
      description = "Keep only the points of these classes.")
  private @Nullable String classes;

  @Mixin private TableFlags table = new TableFlags();

  DataFile describe(Path data, boolean realTargets) {
    DataFile file =
        DataFile.of(data)
            .table(table.options())
            .ignore(list("--ignore", ignored))
            .classes(list("--classes", classes));
    file = labels == null ? file : file.labels(labels);
    file = target == null ? file : file.target(target);
    return realTargets ? file.realTargets() : file;
  }

  /** Returns the files that are read, for {@link Outputs#check}. */
  List<Path> inputs(Path... others) {
    List<Path> inputs = new ArrayList<>(List.of(others));
    if (labels != null) {
      inputs.add(labels);
    }
    return inputs;
  }

  boolean selectsClasses() {
    return classes != null;
  }

  /** Splits at commas, except inside double quotes. */
  private static List<String> list(String flag, @Nullable String text) {
    List<String> names = new ArrayList<>();
    StringBuilder name = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; text != null && i <= text.length(); i++) {
      if (i == text.length() || (text.charAt(i) == ',' && !quoted)) {
        if (name.toString().isBlank()) {
          throw new IllegalArgumentException(
              flag + " takes names with commas between them, not '" + text + "'.");
        }
        names.add(name.toString().strip());
        name.setLength(0);
      } else if (text.charAt(i) == '"') {
        quoted = !quoted;
      } else {
        name.append(text.charAt(i));
      }
    }
    return names;
  }
}
