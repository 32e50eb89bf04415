package org.fenchel.simd.internal.loop;

import org.fenchel.kernel.internal.Workers;

/**
 * Splits a range into chunks for the threads of a solve. The chunks depend on the range alone, and
 * their values are combined in order, so a sum has the same bits on any number of threads.
 */
public final class Chunks {
  /** Long enough to hide the cost of a call, and short enough for the first-level cache. */
  public static final int LENGTH = 1 << 13;

  /** Less work than this is not worth waking a second thread. */
  private static final int SHARED_WORK = 1 << 16;

  private static final int MAX_TASKS = 256;

  private final Workers workers;
  private final double[][] lanes;
  private final double[] sums = new double[MAX_TASKS];
  private final double[] maxima = new double[MAX_TASKS];

  /** Work on the items {@code from} to {@code to − 1}. */
  public interface Body {
    void run(int worker, int from, int to);
  }

  /** Returns a value of the items {@code from} to {@code to − 1}. */
  public interface Term {
    double of(int worker, int from, int to);
  }

  public Chunks(Workers workers) {
    this.workers = workers;
    lanes = new double[workers.threads()][0];
  }

  public Workers workers() {
    return workers;
  }

  /** Returns a worker's scratch space for sums, with at least this length. */
  public double[] scratch(int worker, int length) {
    if (lanes[worker].length < length) {
      // The slack keeps two workers off one cache line.
      lanes[worker] = new double[length + 16];
    }
    return lanes[worker];
  }

  /** Returns whether {@link #forEach} would keep this work on the calling thread. */
  public static boolean isSmall(int count, long weight) {
    return count * Math.max(1, weight) < SHARED_WORK;
  }

  /** Runs the body over single elements, at most {@link #LENGTH} at a time. */
  public void forEach(int count, Body body) {
    forEach(count, 1, body);
  }

  /** Runs the body over items that each take about as long as {@code weight} elements. */
  public void forEach(int count, long weight, Body body) {
    int chunk = (int) Math.max(1, LENGTH / Math.max(1, weight));
    int tasks = tasks(count, weight, chunk);
    workers.run(
        tasks,
        (worker, task) -> {
          int end = start(task + 1, tasks, count, chunk);
          for (int from = start(task, tasks, count, chunk);
              from < end;
              from += Math.min(chunk, end - from)) {
            body.run(worker, from, from + Math.min(chunk, end - from));
          }
        });
  }

  public double sum(int count, Term term) {
    double total = 0;
    for (int task = 0, tasks = evaluate(count, term); task < tasks; task++) {
      total += sums[task];
    }
    return total;
  }

  /** Returns the largest of terms that are not negative, or 0 for no items. */
  public double max(int count, Term term) {
    return Math.max(0, signedMax(count, term));
  }

  /** Returns the largest term, or −∞ for no items. */
  public double signedMax(int count, Term term) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int task = 0, tasks = evaluate(count, term); task < tasks; task++) {
      largest = Math.max(largest, maxima[task]);
    }
    return largest;
  }

  private int evaluate(int count, Term term) {
    int tasks = tasks(count, 1, LENGTH);
    workers.run(
        tasks,
        (worker, task) -> {
          double sum = 0;
          double max = Double.NEGATIVE_INFINITY;
          int end = start(task + 1, tasks, count, LENGTH);
          for (int from = start(task, tasks, count, LENGTH);
              from < end;
              from += Math.min(LENGTH, end - from)) {
            double value = term.of(worker, from, from + Math.min(LENGTH, end - from));
            sum += value;
            max = Math.max(max, value);
          }
          sums[task] = sum;
          maxima[task] = max;
        });
    return tasks;
  }

  private static int tasks(int count, long weight, int chunk) {
    long work = count * Math.max(1, weight);
    long chunks = (count + (long) chunk - 1) / chunk;
    return work < SHARED_WORK
        ? 1
        : (int) Math.min(Math.min(MAX_TASKS, chunks), work / (SHARED_WORK / 4));
  }

  private static int start(int task, int tasks, int count, int chunk) {
    long chunks = (count + (long) chunk - 1) / chunk;
    return (int) Math.min(count, chunks * task / tasks * chunk);
  }
}
