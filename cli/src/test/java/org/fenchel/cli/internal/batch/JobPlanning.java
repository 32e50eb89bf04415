package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.nio.file.Path;

/** Reads a job file as a batch does, and runs none of it. */
public final class JobPlanning {
  private JobPlanning() {}

  /** Returns whether the file is taken. A batch words its refusals as an illegal argument. */
  public static boolean accepts(Path file) throws IOException {
    JobStorage storage = new LocalStorage();
    try (Plan plan = new Plan(new JobFile(file.toString(), storage), storage)) {
      plan.read(file + ".jsonl");
      return true;
    } catch (IllegalArgumentException e) {
      if (!e.getMessage().startsWith(file.toString())) {
        throw e;
      }
      return false;
    }
  }
}
