package org.fenchel.cli.internal.batch;

import java.util.Objects;
import org.fenchel.cli.internal.Invocation;
import org.fenchel.cli.internal.MemoryEstimate;

/**
 * What a job asks of the machine.
 *
 * @param large whether one solve can keep all cores busy
 * @param threads the threads that its own words ask for, or 0
 * @param takesGpu whether it may run on a GPU and leaves the choice of one open
 * @param alone whether nothing may run beside it
 */
record ResourceDemand(long bytes, boolean large, int threads, boolean takesGpu, boolean alone) {
  /** From a 2048² image up, threads lose little, and solves side by side would fight for cache. */
  static final long LARGE = 1 << 22;

  static ResourceDemand of(Invocation command, boolean alone) {
    MemoryEstimate memory = command.memory();
    String threads = command.given("--threads");
    String backend = Objects.requireNonNullElse(command.given("--backend"), "auto");
    return new ResourceDemand(
        memory.bytes(),
        memory.numbers() >= LARGE && command.accepts("--threads"),
        threads == null ? 0 : Math.max(1, Integer.parseInt(threads)),
        command.accepts("--device")
            && command.given("--device") == null
            && (backend.equalsIgnoreCase("auto") || backend.equalsIgnoreCase("cuda")),
        alone);
  }
}
