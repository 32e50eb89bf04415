package org.fenchel.cli.internal;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;

/**
 * A command's connection to its user.
 *
 * @param terminal whether someone is watching {@code err}, so that a progress bar makes sense
 */
public record Console(
    PrintWriter out, PrintWriter err, boolean terminal, Interruption interruption) {
  /** Returns the process's own streams. Java cannot tell a terminal, so the launcher says. */
  public static Console standard() {
    Charset charset = Charset.defaultCharset();
    return new Console(
        new PrintWriter(System.out, true, charset),
        new PrintWriter(System.err, true, charset),
        Boolean.getBoolean("fenchel.terminal"),
        new Interruption());
  }

  public void warn(List<String> warnings) {
    for (String warning : warnings) {
      err.println("fenchel: warning: " + warning);
    }
  }
}
