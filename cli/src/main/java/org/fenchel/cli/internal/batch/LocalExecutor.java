package org.fenchel.cli.internal.batch;

import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Heap;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.backend.DeviceProperties;

/**
 * Runs jobs on this machine. It has more threads than the {@link AdmissionControl} has slots: the
 * others read the inputs of coming jobs, or wait for the disk to take the outputs of past ones.
 */
public final class LocalExecutor implements JobExecutor {
  /** The share of the heap for jobs. The rest is for the collector and for wrong estimates. */
  private static final double HEAP_SHARE = 0.7;

  private static final int MOST_AT_ONCE = 1024;

  private final JobStorage storage = new LocalStorage();
  private final ExecutorService threads = Executors.newCachedThreadPool(LocalExecutor::daemon);
  private final int slots;
  private final AdmissionControl admission;
  private volatile boolean cancelled;

  /** Takes the threads of all jobs together, and the most jobs at a time. */
  public LocalExecutor(int cores, OptionalInt atOnce) {
    Router router = Router.installed();
    List<Integer> gpus =
        router.obstacle(Backend.CUDA).isEmpty()
            ? router.provider(Backend.CUDA).devices().stream().map(DeviceProperties::index).toList()
            : List.of();
    slots = Math.min(MOST_AT_ONCE, atOnce.orElse(Math.max(cores, gpus.size())));
    long memory = (long) (HEAP_SHARE * (double) Heap.size());
    admission = new AdmissionControl(Math.min(cores, MOST_AT_ONCE), slots, memory, gpus);
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "fenchel-job");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public JobStorage storage() {
    return storage;
  }

  @Override
  public int capacity() {
    return 2 * slots + 2;
  }

  @Override
  public void start(Job job, int concurrentJobs, Consumer<JobOutcome> answer) {
    threads.execute(
        () -> {
          JobOutcome outcome = JobOutcome.failure(ExitCode.FAULT, "the job's thread died.");
          try {
            outcome = run(job, concurrentJobs, false);
            // Estimates are rough, and the memory may have gone to a neighbour.
            if (slots > 1 && ranOutOfMemory(outcome)) {
              outcome = run(job, concurrentJobs, true);
            }
          } finally {
            answer.accept(outcome);
          }
        });
  }

  private JobOutcome run(Job job, int concurrentJobs, boolean alone) {
    return JobRunner.run(job, storage, () -> cancelled, admission, concurrentJobs, alone);
  }

  private static boolean ranOutOfMemory(JobOutcome outcome) {
    return outcome.exit() == ExitCode.FAULT && String.valueOf(outcome.message()).contains("memory");
  }

  @Override
  public void cancel() {
    cancelled = true;
  }

  @Override
  public void close() {
    threads.shutdown();
  }
}
