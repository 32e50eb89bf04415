package org.fenchel.simd.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Gets wide loops compiled on a background thread, which ends when there are none left. It decides
 * only when a loop turns fast, never what it computes.
 */
final class Warmup implements Runnable {
  /** Which form of a loop runs. Tests and benchmarks fix it with {@code -Dfenchel.simd.loops}. */
  enum Mode {
    ADAPTIVE,
    WIDE,
    PLAIN
  }

  /** Compiled steps take a few nanoseconds, and boxed ones a hundred or more. */
  private static final long COMPILED_NANOS = 30L * Loop.DRILL_STEPS;

  private static final long PATIENCE_NANOS = 3_000_000_000L;

  /** Enough calls to pass the compiler's default thresholds. After them, only waiting helps. */
  private static final int EAGER_CALLS = 1300;

  private static final int CALLS_PER_TURN = 20;
  private static final long PAUSE_NANOS = 1_000_000;

  private static final Deque<Pending> QUEUE = new ArrayDeque<>();
  private static final Set<Loop> REQUESTED = new HashSet<>();
  private static boolean running;
  private static Mode mode =
      Mode.valueOf(System.getProperty("fenchel.simd.loops", "adaptive").toUpperCase(Locale.ROOT));

  private static final class Pending {
    final Loop loop;
    final Runnable drill;
    final long since = System.nanoTime();
    int calls;

    Pending(Loop loop) {
      this.loop = loop;
      this.drill = loop.drill();
    }
  }

  private Warmup() {}

  static Mode mode() {
    return mode;
  }

  static void setMode(Mode chosen) {
    mode = chosen;
  }

  static synchronized void request(Loop... loops) {
    for (Loop loop : loops) {
      if (REQUESTED.add(loop)) {
        QUEUE.addLast(new Pending(loop));
      }
    }
    if (!running && !QUEUE.isEmpty()) {
      Thread thread = new Thread(null, new Warmup(), "fenchel-warmup", 0, false);
      thread.setDaemon(true);
      thread.start();
      running = true;
    }
  }

  @Override
  public void run() {
    Pending pending = next(null);
    while (pending != null) {
      boolean done;
      do {
        done = turn(pending) || System.nanoTime() - pending.since > PATIENCE_NANOS;
      } while (!done && pending.calls < EAGER_CALLS);
      if (done) {
        if (Boolean.getBoolean("dbg"))
          System.err.println(
              pending.loop
                  + " "
                  + pending.calls
                  + " "
                  + (System.currentTimeMillis()
                      - java.lang.management.ManagementFactory.getRuntimeMXBean().getStartTime()));
        pending.loop.markCompiled();
      } else {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
      pending = next(done ? null : pending);
    }
  }

  private static boolean turn(Pending pending) {
    long fastest = Long.MAX_VALUE;
    for (int call = 0; call < CALLS_PER_TURN; call++) {
      long start = System.nanoTime();
      pending.drill.run();
      fastest = Math.min(fastest, System.nanoTime() - start);
    }
    pending.calls += CALLS_PER_TURN;
    return fastest < COMPILED_NANOS;
  }

  private static synchronized @Nullable Pending next(@Nullable Pending unfinished) {
    if (unfinished != null) {
      QUEUE.addLast(unfinished);
    }
    running = !QUEUE.isEmpty();
    return QUEUE.pollFirst();
  }
}
