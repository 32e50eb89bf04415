package org.fenchel.cli.internal.start;

import java.util.List;
import org.fenchel.cli.internal.Interruption;
import sun.misc.Signal;
import sun.misc.SignalHandler;

/**
 * Routes Ctrl-C and a polite kill to the running command. A shutdown hook would not do: it cannot
 * see a second Ctrl-C, and libraries refuse to start work once the JVM is shutting down.
 */
public final class Signals implements SignalHandler {
  private final Interruption interruption;

  private Signals(Interruption interruption) {
    this.interruption = interruption;
  }

  public static void install(Interruption interruption) {
    for (String name : List.of("INT", "TERM")) {
      try {
        Signal.handle(new Signal(name), new Signals(interruption));
      } catch (IllegalArgumentException e) {
        // Under -Xrs the JVM leaves signals to the system, and a signal then just ends it.
        return;
      }
    }
  }

  @Override
  public void handle(Signal signal) {
    if (!interruption.request()) {
      Runtime.getRuntime().halt(128 + signal.getNumber());
    }
  }
}
