package org.fenchel.io.mps;

import java.util.Locale;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.jspecify.annotations.Nullable;

/** What a file says of itself: its name, its objective's name, and which way that is optimised. */
final class Preamble {
  private final MpsLine line;
  private final boolean forcedToMaximize;
  private String name = "";
  private String objective = "";
  private @Nullable Boolean maximizes;
  private boolean commentMaximizes;

  Preamble(MpsLine line, boolean forcedToMaximize) {
    this.line = line;
    this.forcedToMaximize = forcedToMaximize;
  }

  /** Reads the rest of a line of NAME, OBJSENSE or OBJNAME, from a word on. */
  void read(Section section, int word) throws InputException {
    if (word >= line.words()) {
      return;
    }
    switch (section) {
      case OBJSENSE -> readSense(line.word(word));
      case OBJNAME -> objective = line.rest(word);
      default -> {
        // COIN-OR's writers announce free form after the name.
        String text = line.rest(word);
        name = text.endsWith(" FREE") ? text.substring(0, text.length() - 5).strip() : text;
      }
    }
  }

  private void readSense(String word) throws InputException {
    boolean stated =
        switch (word.toUpperCase(Locale.ROOT)) {
          case "MAX", "MAXIMIZE", "MAXIMISE" -> true;
          case "MIN", "MINIMIZE", "MINIMISE" -> false;
          default -> throw line.error("OBJSENSE is MAX or MIN, not " + Quoted.of(word) + ".");
        };
    if (maximizes != null && maximizes != stated) {
      throw line.error("OBJSENSE is given as both MAX and MIN.");
    }
    maximizes = stated;
  }

  /** PuLP states the sense in a comment, and nowhere else. */
  void readComment() {
    commentMaximizes |= line.rest(0).equals("*SENSE:Maximize");
  }

  boolean maximizes(Warnings warnings) {
    if (forcedToMaximize) {
      return true;
    }
    if (maximizes == null && commentMaximizes) {
      warnings.add(
          "sense",
          "The objective is maximised, as PuLP's comment *SENSE:Maximize says."
              + " Most solvers ignore that comment.");
    }
    return maximizes == null ? commentMaximizes : maximizes;
  }

  boolean hasSense() {
    return maximizes != null;
  }

  String name() {
    return name;
  }

  String objective() {
    return objective;
  }
}
