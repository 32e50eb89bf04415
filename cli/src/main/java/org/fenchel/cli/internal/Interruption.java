package org.fenchel.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.fenchel.io.OutputFile;
import org.jspecify.annotations.Nullable;

/**
 * What Ctrl-C means at the moment. The first one after a solve has begun asks it to stop and keep
 * its point. Any other abandons the command, and no output is touched.
 */
public final class Interruption implements BooleanSupplier {
  private final List<OutputFile> drafts = new ArrayList<>();
  private boolean solving;
  private volatile boolean requested;

  private final @Nullable BooleanSupplier abandoned;
  private final @Nullable BooleanSupplier outdated;

  public Interruption() {
    this.abandoned = null;
    this.outdated = null;
  }

  /**
   * For a job of a batch.
   *
   * @param abandoned once true, the job stops and starts no output
   * @param outdated whether an input has changed, so that the outputs must not be put in place
   */
  public Interruption(BooleanSupplier abandoned, BooleanSupplier outdated) {
    this.abandoned = abandoned;
    this.outdated = outdated;
  }

  private boolean isAbandoned() {
    return abandoned != null && abandoned.getAsBoolean();
  }

  /** Returns true if the command will wind up by itself, and otherwise discards its drafts. */
  public synchronized boolean request() {
    if (solving && !requested) {
      requested = true;
      return true;
    }
    for (OutputFile draft : drafts) {
      try {
        draft.close();
      } catch (IOException e) {
        System.err.println(
            "fenchel: could not remove the unfinished " + draft.path() + ": " + e.getMessage());
      }
    }
    return false;
  }

  public synchronized void beginSolve() {
    solving = true;
  }

  /** Ends an abandoned job. Commands that stream their data ask this, as solves ask to stop. */
  public void checkAbandoned() throws IOException {
    if (isAbandoned()) {
      throw new IOException("the batch was interrupted");
    }
  }

  /** Refuses to replace earlier outputs by those of a job whose input has changed. */
  void checkCurrent() throws IOException {
    if (outdated != null && outdated.getAsBoolean()) {
      throw new IOException("an input has changed");
    }
  }

  /** Starts an output that is removed if the command is abandoned. */
  synchronized OutputFile create(Path file) throws IOException {
    checkAbandoned();
    OutputFile draft = OutputFile.create(file);
    drafts.add(draft);
    return draft;
  }

  @Override
  public boolean getAsBoolean() {
    return requested || isAbandoned();
  }
}
