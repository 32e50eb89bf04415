package org.fenchel.cli.internal;

import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.cli.internal.image.ImageOptionValues;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/**
 * A file that a parsed command reads or writes.
 *
 * @param name the name as it was typed, since a {@link Path} would spoil a URI
 */
public record FileArgument(ArgSpec argument, String name, boolean written) {
  /** Lists the files by the marks {@link Reads} and {@link Writes}, parameters before options. */
  public static List<FileArgument> of(CommandSpec command, Action action) {
    List<ArgSpec> arguments = new ArrayList<>(command.positionalParameters());
    arguments.addAll(command.options());
    List<FileArgument> files = new ArrayList<>();
    for (ArgSpec argument : arguments) {
      if (!(argument.userObject() instanceof Field field)) {
        continue;
      }
      String name = typed(argument);
      Writes writes = field.getAnnotation(Writes.class);
      if (writes != null && !writes.modelSuffix().isEmpty()) {
        if (action.writesModel()) {
          String standard = Path.of(files.get(0).name).getFileName() + writes.modelSuffix();
          files.add(new FileArgument(argument, name == null ? standard : name, true));
        }
      } else if (name != null && writes != null) {
        files.add(new FileArgument(argument, name, true));
      } else if (name != null
          && field.isAnnotationPresent(Reads.class)
          && (argument.type() == Path.class || !ImageOptionValues.psfFile(name).isEmpty())) {
        files.add(new FileArgument(argument, name, false));
      }
    }
    return files;
  }

  /** Returns the value that counts, which is the last, or null if there is none. */
  public static @Nullable String typed(ArgSpec argument) {
    List<String> values = argument.originalStringValues();
    return values.isEmpty() ? null : values.get(values.size() - 1);
  }

  /** Makes the command use another file. */
  void redirect(Path file) {
    argument.<Object>setValue(argument.type() == Path.class ? file : file.toString());
  }
}
