package org.fenchel.cli;

import org.fenchel.cli.internal.Commands;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.start.HeadStart;
import org.fenchel.cli.internal.start.Rehearsal;
import org.fenchel.cli.internal.start.Signals;

/** Runs one command in this process. */
public final class Main {
  private Main() {}

  /** Runs the command and exits with its code. */
  public static void main(String[] arguments) {
    if (Rehearsal.isRequested(arguments)) {
      System.exit(Rehearsal.run(arguments[1], arguments[2]));
    }
    HeadStart.begin(arguments);
    Console console = Console.standard();
    Signals.install(console.interruption());
    System.exit(Commands.run(console, arguments));
  }
}
