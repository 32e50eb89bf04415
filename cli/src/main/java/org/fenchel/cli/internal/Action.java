package org.fenchel.cli.internal;

import java.io.IOException;

/** What a command does once picocli has filled in its fields. */
public interface Action {
  /** Runs it, and returns the exit code. */
  int run(Console console) throws IOException;

  /** Estimates the bytes of heap needed for a first input of this size, or 0 if it cannot. */
  default long memory(InputEstimate size) {
    return 0;
  }

  /** Returns a sentence on how else than with a larger heap it could fit, or empty text. */
  default String memoryAdvice() {
    return "";
  }

  /** Returns false if the options say to leave out the output that has a model's suffix. */
  default boolean writesModel() {
    return true;
  }

  /** Refuses what makes no sense as a job of a batch. */
  default void checkAsJob() {}
}
