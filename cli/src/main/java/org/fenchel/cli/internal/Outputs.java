package org.fenchel.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.kernel.internal.DiskSpace;
import org.jspecify.annotations.Nullable;

/** The files that a command writes: checked before the work, and put in place together after it. */
public final class Outputs implements AutoCloseable {
  private final Console console;
  private final List<OutputFile> drafts = new ArrayList<>();

  public Outputs(Console console) {
    this.console = console;
  }

  /** Refuses an output that cannot be written, that is an input, or that is named twice. */
  public static void check(List<Path> inputs, @Nullable Path output, Optional<Path> plot)
      throws IOException {
    if (output != null) {
      checkOne(inputs, output);
    }
    if (plot.isPresent()) {
      if (output != null) {
        checkSecond(inputs, output, plot.get(), "plot");
      } else {
        checkOne(inputs, plot.get());
      }
      Figure.checkDrawable(plot.get());
    }
  }

  /** Refuses a second output as {@link #check} does the first, and if it is the first. */
  public static void checkSecond(List<Path> inputs, Path output, Path second, String name)
      throws IOException {
    checkOne(inputs, second);
    if (isSame(second, output)) {
      throw new InputException(output, "the result and the " + name + " cannot go to one file.");
    }
  }

  /**
   * Checks that the disk has room for an output.
   *
   * @throws IOException that is no {@link InputException}, since a full disk is the machine's fault
   */
  public static void checkRoom(Path output, long bytes) throws IOException {
    if (!isStream(output)) {
      try (OutputFile trial = OutputFile.create(output)) {
        trial.checkRoom(bytes);
      } catch (InputException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
  }

  /** Checks the room for an output and for a scratch file, which may be on one disk. */
  public static void checkRoom(Path output, long bytes, Path scratch, long scratchBytes)
      throws IOException {
    checkRoom(output, bytes);
    boolean shared =
        !isStream(output)
            && Files.getFileStore(folderOf(output)).equals(Files.getFileStore(scratch));
    try {
      DiskSpace.require(scratch, scratchBytes + (shared ? bytes : 0));
    } catch (IOException e) {
      throw new IOException(
          "no room for the tiles' scratch file"
              + (shared ? " beside the result. " : ". ")
              + e.getMessage()
              + " Name a folder on another disk with --scratch.",
          e);
    }
  }

  /** Returns the folder that an output is named in. */
  public static Path folderOf(Path output) {
    return Objects.requireNonNull(output.toAbsolutePath().getParent());
  }

  private static boolean isStream(Path output) {
    return Files.exists(output) && !Files.isRegularFile(output) && !Files.isDirectory(output);
  }

  private static void checkOne(List<Path> inputs, Path output) throws IOException {
    if (isStream(output)) {
      // Opening a pipe just to try it would tell its reader that the output is over.
      return;
    }
    OutputFile.create(output).close();
    for (Path input : inputs) {
      if (Files.exists(input) && isSame(input, output)) {
        throw new InputException(
            output, "this is also an input, which would be lost. Name another file.");
      }
    }
  }

  private static boolean isSame(Path one, Path other) throws IOException {
    return (Files.exists(one) && Files.exists(other))
        ? Files.isSameFile(one, other)
        : one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }

  public OutputFile create(Path file) throws IOException {
    OutputFile draft = console.interruption().create(file);
    drafts.add(draft);
    return draft;
  }

  /** Writes all files out before it renames any, so that a full disk replaces none. */
  public void commit() throws IOException {
    for (OutputFile draft : drafts) {
      draft.stream().flush();
    }
    console.interruption().checkCurrent();
    for (OutputFile draft : drafts) {
      draft.commit();
    }
  }

  @Override
  public void close() throws IOException {
    IOException failure = null;
    for (OutputFile draft : drafts) {
      try {
        draft.close();
      } catch (IOException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
