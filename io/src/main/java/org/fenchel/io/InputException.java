package org.fenchel.io;

import java.io.IOException;
import java.nio.file.Path;
import org.fenchel.io.internal.Quoted;

/**
 * A file that cannot be used: missing, cut off, malformed, or not writable where it was named. The
 * message is meant for the user, and names the file, the place and the cause.
 */
public final class InputException extends IOException {
  private static final long serialVersionUID = 1;

  /** Reports a fault of the file as a whole. */
  public InputException(Path file, String cause) {
    super(file + ": " + cause);
  }

  /** Reports a fault on a line, counted from 1. */
  public InputException(Path file, long line, String cause) {
    super(file + ", line " + line + ": " + cause);
  }

  /** Reports a fault in a cell of a table. */
  public InputException(Path file, long line, String column, String cause) {
    super(file + ", line " + line + ", column " + Quoted.of(column) + ": " + cause);
  }
}
