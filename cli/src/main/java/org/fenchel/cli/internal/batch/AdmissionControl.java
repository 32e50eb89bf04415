package org.fenchel.cli.internal.batch;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Admits jobs to the machine in the order in which they come, as slots and memory allow, and gives
 * each its threads and its GPU. A small job takes one slot, and a large one all, or with several
 * GPUs one's share. A job that wants more memory than there is runs alone.
 */
final class AdmissionControl {
  private final int cores;
  private final int slots;
  private final long memory;
  private final List<Integer> gpus;
  private final int[] jobsOnGpu;
  private final Deque<Object> queue = new ArrayDeque<>();
  private int slotsTaken;
  private long memoryTaken;
  private int nextGpu;

  AdmissionControl(int cores, int slots, long memory, List<Integer> gpus) {
    this.cores = cores;
    this.slots = slots;
    this.memory = memory;
    this.gpus = gpus;
    this.jobsOnGpu = new int[gpus.size()];
  }

  /** A job's part of the machine, until it is closed. */
  final class Place implements AutoCloseable {
    private final int slotCount;
    private final long bytes;
    private final int threads;
    private final int gpu;

    private Place(int slotCount, long bytes, int threads, int gpu) {
      this.slotCount = slotCount;
      this.bytes = bytes;
      this.threads = threads;
      this.gpu = gpu;
    }

    int threads() {
      return threads;
    }

    Optional<Integer> gpu() {
      return gpu < 0 ? Optional.empty() : Optional.of(gpus.get(gpu));
    }

    @Override
    public void close() {
      leave(this);
    }
  }

  /**
   * Waits for a job's turn.
   *
   * @param concurrentJobs how many jobs could run now, this one included
   */
  synchronized Place enter(ResourceDemand demand, int concurrentJobs) {
    boolean onGpu = demand.takesGpu() && !gpus.isEmpty();
    int share = slotsFor(demand, onGpu);
    int wanted = demand.alone() ? slots : share;
    long bytes = Math.min(demand.bytes(), memory);
    Object ticket = new Object();
    queue.add(ticket);
    try {
      while (!ticket.equals(queue.peek())
          || slotsTaken + wanted > slots
          || bytes > memory - memoryTaken) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("A job was interrupted before it began.", e);
    } finally {
      queue.remove(ticket);
      notifyAll();
    }
    slotsTaken += wanted;
    memoryTaken += bytes;
    int threads = Math.max(1, cores * share / slots);
    // Threads never change a back end's bits, but they do enter the choice between CPU and GPU.
    // There they must not depend on what else happens to be running.
    if (!onGpu) {
      long sideBySide =
          Math.min(Math.min(concurrentJobs, slots / wanted), memory / Math.max(1, bytes));
      threads = Math.max(threads, cores / (int) Math.max(1, sideBySide));
    }
    return new Place(wanted, bytes, threads, onGpu ? takeGpu() : -1);
  }

  private int slotsFor(ResourceDemand demand, boolean onGpu) {
    if (demand.threads() > 0) {
      return (int) Math.min(slots, ((long) demand.threads() * slots + cores - 1) / cores);
    }
    return demand.large() ? Math.max(1, slots / (onGpu ? gpus.size() : 1)) : 1;
  }

  /** Takes the GPU with the fewest jobs, and of equals the next in turn. */
  private int takeGpu() {
    int best = nextGpu;
    for (int step = 1; step < jobsOnGpu.length; step++) {
      int other = (nextGpu + step) % jobsOnGpu.length;
      best = jobsOnGpu[other] < jobsOnGpu[best] ? other : best;
    }
    jobsOnGpu[best]++;
    nextGpu = (best + 1) % jobsOnGpu.length;
    return best;
  }

  private synchronized void leave(Place place) {
    slotsTaken -= place.slotCount;
    memoryTaken -= place.bytes;
    if (place.gpu >= 0) {
      jobsOnGpu[place.gpu]--;
    }
    notifyAll();
  }
}
