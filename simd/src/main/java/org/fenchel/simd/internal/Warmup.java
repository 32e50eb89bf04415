package org.fenchel.simd.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gets wide loops compiled on a background thread, which ends when there are none left. It decides
 * only when a loop turns fast, never what it computes.
 *
 * <p>Each boxed step makes the Vector API's own fallback code hotter, and that code then fills the
 * compiler's queue ahead of the loop. So a drill takes just enough steps to show the compiler the
 * loop's body, and makes up the count of calls with empty ones.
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

  /** On a machine too slow to show that, a loop is taken to be compiled after this long. */
  private static final long PATIENCE_NANOS = 20_000_000_000L;

  private static final int SHORT_DRILL = 3;

  /** With the launcher's low thresholds, these first turns are enough, and have no empty calls. */
  private static final int FULL_TURNS = 100;

  /** After these turns the default thresholds are passed too, and only waiting helps. */
  private static final int EAGER_TURNS = 300;

  private static final int EMPTY_CALLS = 60;
  private static final long PAUSE_NANOS = 2_000_000;

  private static final Deque<Pending> QUEUE = new ArrayDeque<>();
  private static final Set<Loop> REQUESTED = new HashSet<>();
  private static boolean running;
  private static Mode mode =
      Mode.valueOf(System.getProperty("fenchel.simd.loops", "adaptive").toUpperCase(Locale.ROOT));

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
      boolean compiled = pending.practise();
      if (compiled) {
        pending.loop.markCompiled();
      } else {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
      pending = next(compiled ? null : pending);
    }
  }

  private static synchronized @Nullable Pending next(@Nullable Pending unfinished) {
    if (unfinished != null) {
      QUEUE.addLast(unfinished);
    }
    running = !QUEUE.isEmpty();
    return QUEUE.pollFirst();
  }

  private static final class Pending {
    private final Loop loop;
    private final IntConsumer drill;
    private final long since = System.nanoTime();
    private int turns;

    Pending(Loop loop) {
      this.loop = loop;
      this.drill = loop.drill();
    }

    /** Drills until the loop is compiled or only waiting helps, and returns which. */
    boolean practise() {
      do {
        for (int call = 0; turns >= FULL_TURNS && call < EMPTY_CALLS; call++) {
          drill.accept(0);
        }
        if (isFast(SHORT_DRILL) && isFast(Loop.DRILL_STEPS)) {
          return true;
        }
      } while (++turns < EAGER_TURNS);
      return System.nanoTime() - since > PATIENCE_NANOS;
    }

    private boolean isFast(int steps) {
      long start = System.nanoTime();
      drill.accept(steps);
      return System.nanoTime() - start < COMPILED_NANOS;
    }
  }
}
