package org.fenchel.solver.internal;

import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.solver.Options;

/** Turns a user's options into what the kernel layer is asked. */
public final class Requests {
  private Requests() {}

  public static Request of(Options options) {
    return new Request(options.backend(), options.threads(), options.device(), options.cublas());
  }

  /** Returns the deadline of a solve that began at this {@link System#nanoTime}. */
  public static Deadline deadline(Options options, long start) {
    long spent = start - options.clockStart().orElse(start);
    return new Deadline(
        start,
        options.timeLimit().map(limit -> limit.minusNanos(spent)),
        options.cancellation().orElse(() -> false));
  }
}
