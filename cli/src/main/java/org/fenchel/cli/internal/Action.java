package org.fenchel.cli.internal;

import java.io.IOException;

/** What a command does once picocli has filled in its fields. */
public interface Action {
  /** Runs it, and returns the exit code. */
  int run(Console console) throws IOException;

  /** Estimates the bytes that a run needs, if its first input holds so many numbers. */
  default long memory(long numbers) {
    return 48 * numbers;
  }

  /** Returns false if the options say to leave out the output that has a model's suffix. */
  default boolean writesModel() {
    return true;
  }

  /** Refuses what makes no sense as a job of a batch. */
  default void checkAsJob() {}
}
