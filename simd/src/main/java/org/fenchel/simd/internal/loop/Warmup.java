package org.fenchel.simd.internal.loop;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gets wide loops compiled on a background thread, which ends when there are none left. It affects
 * only when a loop becomes fast, never what it computes.
 *
 * <p>Each boxed step makes the Vector API's own fallback code hotter, and that code then fills the
 * compiler's queue ahead of the loop. So a warm-up takes just enough steps to show the compiler the
 * loop's body, and makes up the count of calls with empty ones.
 */
public final class Warmup implements Runnable {
  /** Which form of a loop runs. Tests and benchmarks fix it with {@code -Dfenchel.simd.loops}. */
  public enum Mode {
    ADAPTIVE,
    WIDE,
    PLAIN
  }

  /** Some loops never stop boxing, such as those with two-lane masks on JDK 17. They stay plain. */
  private static final long PATIENCE_NANOS = 8_000_000_000L;

  /** With the launcher's low thresholds, these first turns are enough, and have no empty calls. */
  private static final int FULL_TURNS = 30;

  /** After so many empty calls the default thresholds are passed too, and only waiting helps. */
  private static final int EAGER_CALLS = 12_000;

  private static final long PAUSE_NANOS = 2_000_000;

  /** Work waits for a loop until its warm-up is this old. */
  private static final long WAIT_NANOS = 500_000_000;

  private static final Deque<Pending> QUEUE = new ArrayDeque<>();

  /** The loops that are not settled, and when each was requested. */
  private static final Map<Loop, Long> PENDING = new HashMap<>();

  private static boolean running;
  private static Mode mode =
      Mode.valueOf(System.getProperty("fenchel.simd.loops", "adaptive").toUpperCase(Locale.ROOT));

  private Warmup() {}

  static Mode mode() {
    return mode;
  }

  public static void setMode(Mode chosen) {
    mode = chosen;
  }

  public static synchronized void request(Loop... loops) {
    for (Loop loop : loops) {
      if (!loop.isCompiled() && PENDING.putIfAbsent(loop, System.nanoTime()) == null) {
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

  /** Waits until every loop requested has been compiled or given up, or until interrupted. */
  public static synchronized void await() {
    try {
      while (running) {
        Warmup.class.wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Leaves the core to the compiler for a while, if a loop is being warmed up. */
  static void giveWay(Loop loop) {
    while (isYoung(loop) && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  private static synchronized boolean isYoung(Loop loop) {
    Long since = PENDING.get(loop);
    return since != null && System.nanoTime() - since < WAIT_NANOS;
  }

  @Override
  public void run() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (Pending pending = next(); pending != null; pending = next()) {
      boolean compiled;
      try {
        compiled = pending.practise(threads);
      } catch (OutOfMemoryError e) {
        // The solve that filled the heap reports it. The loop stays plain, and may ask again.
        settle(pending.loop, false);
        continue;
      }
      if (compiled || System.nanoTime() - pending.since > PATIENCE_NANOS) {
        settle(pending.loop, compiled);
      } else {
        LockSupport.parkNanos(PAUSE_NANOS);
        requeue(pending);
      }
    }
  }

  private static synchronized @Nullable Pending next() {
    running = !QUEUE.isEmpty();
    Warmup.class.notifyAll();
    return QUEUE.pollFirst();
  }

  private static synchronized void requeue(Pending pending) {
    QUEUE.addLast(pending);
  }

  private static synchronized void settle(Loop loop, boolean compiled) {
    PENDING.remove(loop);
    loop.settle(compiled);
  }

  private static final class Pending {
    private final Loop loop;
    private final IntConsumer warmUp;
    private final long since = System.nanoTime();
    private int turns;

    Pending(Loop loop) {
      this.loop = loop;
      this.warmUp = loop.warmUp();
    }

    /** Warms up until the loop stops allocating or only waiting helps, and returns which. */
    boolean practise(ThreadMXBean threads) {
      do {
        boolean early = turns++ < FULL_TURNS;
        for (int call = 0; !early && call < loop.emptyCalls(); call++) {
          warmUp.accept(0);
        }
        long before = threads.getCurrentThreadAllocatedBytes();
        warmUp.accept(early ? Loop.WARM_UP_STEPS : loop.typicalSteps());
        if (threads.getCurrentThreadAllocatedBytes() == before) {
          return true;
        }
      } while ((turns - FULL_TURNS) * loop.emptyCalls() < EAGER_CALLS);
      return false;
    }
  }
}
