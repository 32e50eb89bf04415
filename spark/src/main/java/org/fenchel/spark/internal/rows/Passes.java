package org.fenchel.spark.internal.rows;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.routing.Workload;
import org.jspecify.annotations.Nullable;

/** The passes of one solve over its rows. Each is one Spark job. */
public final class Passes {
  /** So many numbers travel with the task, which is quicker than a broadcast of their own. */
  private static final int SMALL_POINT = 1 << 15;

  /** The driver adds up to so many numbers itself, since each level of the tree costs a stage. */
  private static final long FLAT_SUM = 1 << 23;

  private final JavaRDD<Block> blocks;
  private final Backend requested;
  private final Set<String> warnings = new LinkedHashSet<>();
  private boolean reference;

  /**
   * Takes the back end that the executors are to use.
   *
   * @throws IllegalArgumentException if that keeps its arrays outside the heap
   */
  public Passes(Partitions rows, Backend requested) {
    check(requested);
    this.blocks = rows.blocks();
    this.requested = requested;
  }

  /** Refuses a back end that would copy the rows in every pass. */
  public static void check(Backend backend) {
    if (backend == Backend.BLAS || backend == Backend.CUDA) {
      throw new IllegalArgumentException(
          "On Spark the rows stay in the executors' heaps, so the back end is auto, simd or reference, not "
              + backend
              + ".");
    }
  }

  /** Returns the sum over all rows at a point. */
  public double[] sum(Pass pass, double[] x) {
    Broadcast<double[]> sent =
        x.length > SMALL_POINT
            ? JavaSparkContext.fromSparkContext(blocks.context()).broadcast(x.clone())
            : null;
    int count = blocks.getNumPartitions();
    int depth = (long) count * pass.length() <= FLAT_SUM ? 1 : count <= 1024 ? 2 : 3;
    // The last level of a tree of large sums would be more than Spark lets the driver collect.
    boolean endOnExecutor = depth > 1 && Math.sqrt(count) * pass.length() > FLAT_SUM / 4.0;
    try {
      PartialSum sum =
          blocks
              .mapPartitions(new Share(pass, sent == null ? x : new double[0], sent, requested))
              .treeAggregate(
                  new PartialSum(), PartialSum::plus, PartialSum::plus, depth, endOnExecutor);
      reference |= sum.reference;
      warnings.addAll(sum.warnings);
      return sum.finish();
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      if (e.getCause() instanceof BackendUnavailableException missing) {
        throw missing;
      }
      throw e;
    } finally {
      if (sent != null && !blocks.context().isStopped()) {
        sent.destroy(false);
      }
    }
  }

  /** Returns the slowest back end that an executor has used. */
  public Backend backend() {
    return reference ? Backend.REFERENCE : Backend.SIMD;
  }

  /** Returns what the executors had to say of their back ends. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Share(Pass pass, double[] x, @Nullable Broadcast<double[]> sent, Backend backend)
      implements FlatMapFunction<Iterator<Block>, PartialSum> {
    @Override
    public Iterator<PartialSum> call(Iterator<Block> blocks) {
      int threads = Math.max(1, TaskContext.get().cpuAmount().intValue());
      Request request = new Request(backend, threads);
      try (Workspace workspace = Router.open(request, Workload.SMALL)) {
        double[] sums = new double[pass.length()];
        pass.add(blocks, sent == null ? x : sent.value(), workspace, sums);
        return List.of(new PartialSum(sums, workspace)).iterator();
      }
    }
  }
}
