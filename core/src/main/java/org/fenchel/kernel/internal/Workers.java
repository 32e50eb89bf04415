package org.fenchel.kernel.internal;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on the calling thread and on helpers borrowed from one shared pool.
 *
 * <p>Which thread runs a task is left to chance, so repeatable results need tasks whose extent does
 * not depend on the thread count. Helpers are daemons. They spin briefly between jobs, because a
 * solver's kernels are often shorter than the time it takes to wake a parked thread.
 */
public final class Workers {
  private static final int MAX_THREADS = 256;
  private static final long SPIN_NANOS = 100_000;
  private static final List<Worker> POOL = new CopyOnWriteArrayList<>();

  private final int threads;

  /** A piece of a job. No two tasks that run at the same time have the same worker. */
  public interface Task {
    void run(int worker, int task);
  }

  public Workers(int threads) {
    this.threads = Math.min(threads, MAX_THREADS);
  }

  /** Returns the number of workers. */
  public int threads() {
    return threads;
  }

  /** Runs the tasks {@code 0} to {@code count − 1}, and rethrows the first failure. */
  public void run(int count, Task task) {
    int workerCount = Math.min(share(), count);
    if (workerCount <= 1) {
      for (int i = 0; i < count; i++) {
        task.run(0, i);
      }
      return;
    }
    if (POOL.size() < workerCount - 1) {
      grow(workerCount - 1);
    }
    Round round = new Round(count, task);
    int invited = 0;
    for (int i = 0; i < POOL.size() && invited < workerCount - 1; i++) {
      if (POOL.get(i).invite(round)) {
        invited++;
      }
    }
    round.work(0);
    round.await();
  }

  private int share() {
    return threads > 1 && Thread.currentThread() instanceof Lane lane
        ? threads / Math.max(1, lane.running.get())
        : threads;
  }

  /** One of several threads whose jobs divide the workers among those that are still running. */
  public static final class Lane extends Thread {
    private final AtomicInteger running;

    public Lane(Runnable work, AtomicInteger running) {
      super(null, work, "fenchel-lane", 0, false);
      this.running = running;
      setDaemon(true);
    }
  }

  private static synchronized void grow(int size) {
    while (POOL.size() < size) {
      Worker worker = new Worker(POOL.size() + 1);
      worker.thread.start();
      POOL.add(worker);
    }
  }

  private static final class Round {
    private final int count;
    private final Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger joined = new AtomicInteger();
    private final AtomicInteger finished = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final Thread caller = Thread.currentThread();

    Round(int count, Task task) {
      this.count = count;
      this.task = task;
    }

    boolean isHandedOut() {
      return next.get() >= count;
    }

    void work(int worker) {
      for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        try {
          if (failure.get() == null) {
            task.run(worker, i);
          }
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        }
        if (finished.incrementAndGet() == count && worker != 0) {
          LockSupport.unpark(caller);
        }
      }
    }

    void await() {
      long start = System.nanoTime();
      while (finished.get() < count) {
        pause(start);
      }
      rethrow(failure.get());
    }
  }

  /** Throws what another thread has caught, if anything. */
  public static void rethrow(@Nullable Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private static void pause(long since) {
    if (System.nanoTime() - since < SPIN_NANOS) {
      Thread.onSpinWait();
    } else {
      LockSupport.park();
    }
  }

  private static final class Worker implements Runnable {
    private final AtomicReference<@Nullable Round> mailbox = new AtomicReference<>();
    private final Thread thread;

    Worker(int number) {
      thread = new Thread(null, this, "fenchel-worker-" + number, 0, false);
      thread.setDaemon(true);
    }

    /** Joins a round, unless another one still has tasks for this worker. */
    boolean invite(Round round) {
      Round current = mailbox.get();
      boolean free = current == null || current.isHandedOut();
      if (free && (mailbox.compareAndSet(current, round) || mailbox.compareAndSet(null, round))) {
        LockSupport.unpark(thread);
        return true;
      }
      return false;
    }

    @Override
    public void run() {
      long idleSince = System.nanoTime();
      while (true) {
        Round round = mailbox.get();
        if (round == null) {
          // A pending interrupt would turn parking into spinning.
          Thread.interrupted();
          pause(idleSince);
        } else {
          round.work(round.joined.incrementAndGet());
          mailbox.compareAndSet(round, null);
          idleSince = System.nanoTime();
        }
      }
    }
  }
}
