package org.fenchel.glm.internal;

import java.util.concurrent.atomic.AtomicLong;
import org.fenchel.kernel.internal.Deadline;

/**
 * The work of a solve so far, in scalar multiply-adds, and whether there is time for more.
 *
 * <p>Problems take their steps on helper threads, where {@link Deadline#poll} does nothing. So they
 * count their work here, and cut a step short when told to.
 */
public final class WorkCounter {
  /** The deadline is looked at once in so much work, as a power of two. */
  private static final int POLL_BITS = 23;

  private final Deadline deadline;
  private final Thread caller = Thread.currentThread();
  private final AtomicLong total = new AtomicLong();
  private volatile boolean due;

  public WorkCounter(Deadline deadline) {
    this.deadline = deadline;
  }

  /** Counts some work, and returns whether there is time for more. */
  boolean spend(long work) {
    long after = total.addAndGet(work);
    if (!due && after >> POLL_BITS != (after - work) >> POLL_BITS) {
      lookAtDeadline();
    }
    return !due;
  }

  private synchronized void lookAtDeadline() {
    due = due || caller.isInterrupted() || deadline.isDue();
  }

  boolean isDue() {
    return due;
  }

  long total() {
    return total.get();
  }
}
