package org.fenchel.svm;

import java.util.function.Consumer;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Heap;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.svm.internal.SvmWorkloads;
import org.fenchel.svm.internal.dual.PairBlock;
import org.fenchel.svm.internal.train.Formulation;

/** What a training is forecast to take, and the cache and the lanes that it gets. */
record TrainingResources(SvmSettings settings, Formulation formulation, Options options) {
  private static final double DEFAULT_CACHE_MEGABYTES = 100;

  /** Fewer kernel values than this are not worth starting threads for. */
  private static final double SHARED_VALUES = 250_000;

  /** The host solves small pairs in any case, and a linear kernel by way of {@code w}. */
  Workload workload(KernelSource source, double trainings) {
    boolean small = formulation.blocks().stream().allMatch(PairBlock::isSmall);
    boolean suitsGpu = settings.landmarks > 0 || (settings.kernel.hasGamma() && !small);
    return suitsGpu ? forecast(source).times(trainings) : Workload.SMALL;
  }

  private Workload forecast(KernelSource source) {
    if (!(source instanceof ComputedKernel computed) || source.isHostCode()) {
      return Workload.SMALL;
    }
    SvmWorkloads.Points points = computed.space().describe(points(), source.precision());
    return settings.landmarks > 0
        ? SvmWorkloads.landmarks(points, settings.landmarks)
        : SvmWorkloads.training(points, formulation.classes().count());
  }

  /**
   * The cache only saves time, so it gives way where the heap or the GPU could not hold it and the
   * points. By default it takes what a GPU can spare, as a power of two that seldom changes.
   */
  long cacheBytes(KernelSource source, Workspace workspace, Consumer<String> warn) {
    boolean onHeap = workspace.isOnHost();
    long limit = onHeap ? Heap.size() / 20 * 11 : spareOnGpu(source, workspace);
    if (settings.cacheMegabytes.isEmpty() && !onHeap) {
      return Long.highestOneBit(limit);
    }
    long wanted = (long) (settings.cacheMegabytes.orElse(DEFAULT_CACHE_MEGABYTES) * (1 << 20));
    double values = (double) points() * (settings.landmarks > 0 ? settings.landmarks : points());
    if (wanted > limit && values * source.precision().bytes() > limit) {
      String memory = onHeap ? "the Java heap" : "the GPU";
      warn.accept(
          "The kernel cache is limited to " + (limit >> 20) + " MB, to fit " + memory + ".");
    }
    return Math.min(wanted, limit);
  }

  private long spareOnGpu(KernelSource source, Workspace workspace) {
    long free = workspace.kernels().memory().freeBytes();
    return Math.max(free / 8 + 1, (free - forecast(source).residentBytes()) / 5 * 3);
  }

  /** Returns how many pairs may be solved side by side. */
  int lanes(KernelSource source, long cacheBytes, Workspace workspace) {
    // BLAS is kept busy by one problem's products, and host code cannot share a GPU's arrays.
    boolean suits =
        workspace.isOnHost()
            ? options.backend() != Backend.BLAS
            : source instanceof ComputedKernel && !source.isHostCode();
    if (!suits || Math.pow(points(), 2) <= SHARED_VALUES) {
      return 1;
    }
    // Each lane on a GPU needs memory of its own, above all for its certificates.
    long each = forecast(source).residentBytes() + 1;
    long fitting = (workspace.kernels().memory().freeBytes() - cacheBytes) / each;
    int wanted = Math.min(options.threads(), formulation.blocks().size());
    return (int) Math.max(1, workspace.isOnHost() ? wanted : Math.min(wanted, fitting));
  }

  private int points() {
    return formulation.classes().rows().length;
  }
}
