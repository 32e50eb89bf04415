package org.fenchel.cli.internal.batch;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.fenchel.cli.internal.Invocation;
import org.fenchel.io.InputException;

/**
 * The jobs of a batch, parsed and checked against each other. They wait in a temporary file, so
 * that their number costs little memory and an edit of the job file cannot disturb a running batch.
 */
final class Plan implements AutoCloseable {
  private final JobSource source;
  private final JobStorage storage;
  private final FileChannel spool;
  private final LongTable writers = new LongTable();
  private int size;

  /** Reads the steps in order. A plan has one cursor at a time. */
  final class Cursor {
    private final DataInputStream in;
    private int index;

    private Cursor() throws IOException {
      in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(spool.position(0))));
    }

    boolean hasNext() {
      return index < size;
    }

    PlannedJob next() throws IOException {
      return PlannedJob.read(index++, in);
    }
  }

  Plan(JobSource source, JobStorage storage) throws IOException {
    this.source = source;
    this.storage = storage;
    // On Unix the name goes at once, so not even a kill leaves the file behind.
    this.spool =
        FileChannel.open(
            Files.createTempFile("fenchel-", ".plan"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  /**
   * Reads the jobs. A line that is no job will fail by itself.
   *
   * @throws IllegalArgumentException if the lines contradict each other or there are none
   */
  void read(String results) throws IOException {
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(spool)));
    source.read((line, text) -> add(line, text, out));
    out.flush();
    if (size == 0) {
      throw new IllegalArgumentException(source.name() + ": there are no jobs in it.");
    }
    long sourceKey = keyOf(source.name());
    long resultsKey = keyOf(results);
    if (sourceKey == resultsKey) {
      throw new IllegalArgumentException(
          results + ": this is the job file, which would be lost. Name another for the results.");
    }
    for (Cursor steps = steps(); steps.hasNext(); ) {
      check(steps.next(), sourceKey, resultsKey);
    }
  }

  private void add(int line, String text, DataOutputStream out) throws IOException {
    String spelling = text.strip();
    PlannedJob step;
    try {
      List<String> words = ShellWords.split(text);
      if (words.isEmpty()) {
        return;
      }
      spelling = ShellWords.join(words);
      try (Invocation command = Invocation.parse(words)) {
        step =
            new PlannedJob(size, line, spelling, "", uses(command.reads()), uses(command.writes()));
      }
      checkAlone(step);
    } catch (IllegalArgumentException | InputException e) {
      step =
          new PlannedJob(
              size, line, spelling, String.valueOf(e.getMessage()), List.of(), List.of());
    }
    for (PlannedJob.Use output : step.writes()) {
      long earlier = writers.put(output.key(), line);
      if (earlier != LongTable.ABSENT) {
        throw refusal(
            step,
            output,
            "is also written by line " + earlier + ". Give each job an output of its own.");
      }
    }
    step.write(out);
    size++;
  }

  private List<PlannedJob.Use> uses(List<String> names) throws IOException {
    List<PlannedJob.Use> uses = new ArrayList<>();
    for (String name : names) {
      uses.add(new PlannedJob.Use(name, keyOf(name)));
    }
    return uses;
  }

  private long keyOf(String name) throws IOException {
    return LongTable.key(storage.identity(name));
  }

  /** A command checks this itself, but not if it is handed copies. */
  private static void checkAlone(PlannedJob step) {
    Set<Long> taken = new HashSet<>();
    for (PlannedJob.Use input : step.reads()) {
      taken.add(input.key());
    }
    for (PlannedJob.Use output : step.writes()) {
      if (!taken.add(output.key())) {
        throw new IllegalArgumentException(
            output.name()
                + ": this is also an input or another output, which would be lost. Name another file.");
      }
    }
  }

  private void check(PlannedJob step, long sourceKey, long resultsKey) {
    for (PlannedJob.Use output : step.writes()) {
      if (output.key() == sourceKey || output.key() == resultsKey) {
        throw refusal(
            step, output, "is the batch's own file, which would be lost. Name another output.");
      }
    }
    for (PlannedJob.Use input : step.reads()) {
      if (input.key() == resultsKey) {
        throw refusal(step, input, "is read here, so it cannot take the batch's results.");
      }
      // Resuming would hand this job another input than it had the first time.
      if (writerOf(input) > step.line()) {
        throw refusal(
            step,
            input,
            "is read here, but written later, by line "
                + writerOf(input)
                + ". Move that line up, or give it another output.");
      }
    }
  }

  private IllegalArgumentException refusal(PlannedJob step, PlannedJob.Use file, String cause) {
    return new IllegalArgumentException(source.place(step.line()) + file.name() + " " + cause);
  }

  int size() {
    return size;
  }

  /** Returns the line that writes a file, or a negative number. */
  int writerOf(PlannedJob.Use file) {
    return (int) writers.get(file.key());
  }

  Cursor steps() throws IOException {
    return new Cursor();
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
