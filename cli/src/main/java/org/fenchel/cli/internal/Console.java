package org.fenchel.cli.internal;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A command's connection to its user. Every warning passes through it, and JSON is held back until
 * the command ends, so the JSON lists all warnings whenever they were given.
 */
public final class Console {
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean terminal;
  private final Interruption interruption;
  private final List<String> warnings = new ArrayList<>();
  private boolean ofJob;
  private @Nullable Report held;

  /**
   * Connects to two streams.
   *
   * @param terminal whether someone is watching {@code err}, so that a progress bar makes sense
   */
  public Console(PrintWriter out, PrintWriter err, boolean terminal, Interruption interruption) {
    this.out = out;
    this.err = err;
    this.terminal = terminal;
    this.interruption = interruption;
  }

  /** Returns the process's own streams. Java cannot tell a terminal, so the launcher says. */
  public static Console standard() {
    Charset charset = Charset.defaultCharset();
    return new Console(
        new PrintWriter(System.out, true, charset),
        new PrintWriter(System.err, true, charset),
        Boolean.getBoolean("fenchel.terminal"),
        new Interruption());
  }

  /**
   * Returns the console of a batch's job. It only collects warnings, since the job's result lists
   * them even if the command fails before it has any JSON.
   */
  public static Console ofJob(Writer out, Writer err, Interruption interruption) {
    Console console = new Console(new PrintWriter(out), new PrintWriter(err), false, interruption);
    console.ofJob = true;
    return console;
  }

  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  public boolean terminal() {
    return terminal;
  }

  public Interruption interruption() {
    return interruption;
  }

  /**
   * Shows warnings, with flags for Java's names, on standard error, and keeps them for the JSON.
   * Any thread may call it.
   */
  public synchronized void warn(List<String> more) {
    for (String given : more) {
      String warning = FlagNames.translate(given);
      warnings.add(warning);
      if (!ofJob) {
        err.println("fenchel: warning: " + warning);
      }
    }
  }

  /** Returns the warnings of the running command, in order. */
  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Takes the report to print as JSON when the command ends. */
  void hold(Report report) {
    held = report;
  }

  /** Forgets the warnings of an earlier command. */
  synchronized void beginCommand() {
    warnings.clear();
  }

  /** Prints the JSON, if the command has left any. */
  void endCommand() throws IOException {
    Report report = held;
    held = null;
    if (report != null) {
      (ofJob ? report : report.field("warnings", warnings())).writeJson(out);
      out.println();
    }
  }
}
