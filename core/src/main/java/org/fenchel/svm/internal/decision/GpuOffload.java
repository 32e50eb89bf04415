package org.fenchel.svm.internal.decision;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.DeviceException;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.routing.Placement;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.svm.Samples;
import org.fenchel.svm.internal.SvmWorkloads;
import org.fenchel.svm.internal.kernel.FeatureSpace;
import org.jspecify.annotations.Nullable;

/**
 * The GPU of a predictor under {@code auto}. Nothing tells how many points are still to come, so it
 * takes over once those that were asked for so far would have repaid its start. Callers take turns.
 */
public final class GpuOffload implements AutoCloseable {
  private final Request request;
  private final FeatureSpace space;
  private final DecisionFunctions functions;
  private final Function<Workspace, PlacedModel> placer;
  private final Consumer<String> warn;
  private final AtomicLong points = new AtomicLong();
  private final AtomicLong calls = new AtomicLong();
  private @Nullable PlacedModel placed;
  private volatile boolean refused;

  public GpuOffload(
      Request request,
      FeatureSpace space,
      DecisionFunctions functions,
      Function<Workspace, PlacedModel> placer,
      Consumer<String> warn) {
    this.request = request;
    this.space = space;
    this.functions = functions;
    this.placer = placer;
    this.warn = warn;
    refused = request.backend() != Backend.AUTO || !space.usesDotProducts() || space.isLinear();
  }

  /** Decides the samples if that pays, and returns how many it did before any failure. */
  public int decide(Samples samples, Precision precision, PointDecisions.Sink sink) {
    if (refused) {
      return 0;
    }
    Workload work =
        SvmWorkloads.prediction(
            space.describe(functions.vectors(), precision),
            functions.classes(),
            points.addAndGet(samples.count()),
            calls.incrementAndGet());
    if (!Router.installed().mayFavourGpu(request, work)) {
      return 0;
    }
    Placement placement = Router.installed().placement(request, work);
    return placement.onGpu() || placement.missesGpu() ? decide(samples, precision, work, sink) : 0;
  }

  private synchronized int decide(
      Samples samples, Precision precision, Workload work, PointDecisions.Sink sink) {
    int done = 0;
    try {
      if (placed == null && !refused) {
        placed = placer.apply(Router.open(request, work));
        placed.workspace().warnings().forEach(warn);
        refused = placed.workspace().isOnHost();
      }
      while (placed != null && !refused && done < samples.count()) {
        done = placed.decideBatch(samples, done, precision, sink);
      }
    } catch (DeviceException e) {
      warn.accept(Placement.warning(e));
      refused = true;
    }
    if (refused) {
      close();
    }
    return done;
  }

  @Override
  public synchronized void close() {
    if (placed != null) {
      placed.close();
      placed = null;
    }
  }
}
