package org.fenchel.kernel.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * When a solve must end: at its time limit, on cancellation, or when its thread is interrupted.
 *
 * <p>A loop that can stop between two steps asks {@link #isDue}. Work that is of no use unless it
 * is finished, such as a factorisation, calls {@link #poll} as it goes, and is abandoned back to
 * the {@link #attempt} that started it. Like an interrupt, the deadline belongs to the thread, so
 * the code in between need not pass it on. Outside an attempt, and on helper threads, polling does
 * nothing.
 */
public final class Deadline {
  /**
   * The operations between two readings of the clock, a few milliseconds of work. Smaller work is
   * never abandoned, so what a small problem returns at a limit does not depend on the machine.
   */
  private static final long POLL_INTERVAL = 1 << 23;

  /** How long a last certificate may go on after the deadline. */
  private static final long GRACE_NANOS = 750_000_000;

  private static final ThreadLocal<@Nullable Attempt> CURRENT = new ThreadLocal<>();

  private final long start;
  private final Optional<Duration> limit;
  private final BooleanSupplier cancellation;
  private boolean cancelled;
  private long cancelledAt;

  /** Counts the time limit from {@code start}, a {@link System#nanoTime}. */
  public Deadline(long start, Optional<Duration> limit, BooleanSupplier cancellation) {
    this.start = start;
    this.limit = limit;
    this.cancellation = cancellation;
  }

  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /** Returns what is left of the time limit, if there is one. It is never negative. */
  public Optional<Duration> remaining() {
    return limit
        .map(whole -> whole.minus(elapsed()))
        .map(left -> left.isNegative() ? Duration.ZERO : left);
  }

  /** Returns whether the solve was cancelled or interrupted. Once it is true, it stays true. */
  public boolean isCancelled() {
    if (!cancelled && (Thread.currentThread().isInterrupted() || cancellation.getAsBoolean())) {
      cancelled = true;
      cancelledAt = System.nanoTime();
    }
    return cancelled;
  }

  /** Returns whether the solve must end now. */
  public boolean isDue() {
    return isCancelled() || expiresWithin(0);
  }

  /** Returns whether no more than this many seconds of a time limit are left. */
  public boolean expiresWithin(double seconds) {
    return secondsLeft() <= seconds;
  }

  private double secondsLeft() {
    if (limit.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    Duration whole = limit.get();
    return (double) whole.getSeconds() + (whole.getNano() - (System.nanoTime() - start)) / 1e9;
  }

  private boolean isPastGrace() {
    return (isCancelled() && System.nanoTime() - cancelledAt >= GRACE_NANOS)
        || secondsLeft() <= -GRACE_NANOS / 1e9;
  }

  /** Returns the result of some work, or nothing if the deadline came first and it polled. */
  public <T> Optional<T> attempt(Supplier<T> work) {
    return new Attempt(this::isDue).run(work);
  }

  /** The same for the work that finishes a solve, which gets a grace period after the deadline. */
  public <T> Optional<T> attemptWithGrace(Supplier<T> work) {
    return new Attempt(this::isPastGrace).run(work);
  }

  /**
   * Attempts work that has no result, with this many seconds of the time limit kept back for what
   * must follow. Returns whether it was finished.
   */
  public boolean completes(double reserve, Runnable work) {
    Supplier<Boolean> finished =
        () -> {
          work.run();
          return true;
        };
    return new Attempt(() -> isCancelled() || expiresWithin(reserve)).run(finished).isPresent();
  }

  /**
   * Notes that about this many arithmetic operations were done, and abandons the thread's attempt
   * if its deadline has come. Call it once per row, column or block, and only where unwinding
   * leaves nothing half-changed that outlives the attempt.
   */
  public static void poll(long operations) {
    Attempt attempt = CURRENT.get();
    if (attempt != null) {
      attempt.poll(operations);
    }
  }

  private static final class Attempt {
    private final BooleanSupplier due;
    private @Nullable Attempt outer;
    private long operations;

    Attempt(BooleanSupplier due) {
      this.due = due;
    }

    <T> Optional<T> run(Supplier<T> work) {
      outer = CURRENT.get();
      CURRENT.set(this);
      try {
        return Optional.of(work.get());
      } catch (Abandoned e) {
        if (!equals(e.attempt)) {
          throw e;
        }
        return Optional.empty();
      } finally {
        CURRENT.set(outer);
      }
    }

    void poll(long more) {
      if (outer != null) {
        outer.poll(more);
      }
      operations += more;
      if (operations >= POLL_INTERVAL) {
        operations = 0;
        if (due.getAsBoolean()) {
          throw new Abandoned(this);
        }
      }
    }
  }

  private static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Attempt attempt;

    Abandoned(Attempt attempt) {
      super("The deadline of the solve has come.", null, false, false);
      this.attempt = attempt;
    }
  }
}
