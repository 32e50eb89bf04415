package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The files that jobs name. Commands work on local files, so a storage that is elsewhere lends
 * local copies. An {@link InputException} puts a failure down to the user, and any other to the
 * machine.
 */
public interface JobStorage {
  /** Returns text that is equal for all names of one file, whether or not it exists yet. */
  String identity(String name) throws IOException;

  /**
   * Returns text that changes whenever the file does, such as its size and time, or null if there
   * is no such file.
   */
  @Nullable String stamp(String name) throws IOException;

  /** Opens a file for its bytes as they are stored. */
  InputStream open(String name) throws IOException;

  /** Returns a local file with the content and the extension of the one named. */
  Path input(String name) throws IOException;

  /** Returns the local file, with the same extension, that a command should write for this name. */
  Path output(String name) throws IOException;

  /**
   * Makes a file that was written to {@link #output} durable under its name, whole or not at all.
   */
  void publish(String name, Path written) throws IOException;

  /** Takes a results file for one batch, which need not exist yet. */
  Lease lease(String name) throws IOException;

  /** Before any job starts, removes what a killed batch left beside one of its outputs. */
  default void sweep(String output, String batch) {}

  /**
   * A results file that one batch has to itself. The batch locks and edits a local file, and tells
   * of each change, which must be durable when the call returns.
   */
  interface Lease extends AutoCloseable {
    /** Returns the local file, which holds the results so far if there are any. */
    Path file();

    /** Passes on whole lines that were added to the end of the local file. */
    default void appended(byte[] lines) throws IOException {}

    /** Passes on the whole local file, in place of all that went before. */
    default void rewritten() throws IOException {}

    @Override
    default void close() throws IOException {}
  }
}
