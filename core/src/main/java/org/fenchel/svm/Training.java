package org.fenchel.svm;

import java.util.List;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Points;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.svm.internal.Classes;

/** A checked training problem, and its solution pair by pair. */
record Training(
    Samples samples,
    Classes classes,
    SvmKernel kernel,
    double cost,
    FeatureSpace space,
    Precision precision,
    long cacheBytes,
    long maxPairSteps) {
  /** About this share of the kernel matrix gets computed on ordinary data. */
  private static final double COMPUTED_SHARE = 0.5;

  /** A small KKT violation leaves a gap this wide only if the features or {@code C} are huge. */
  private static final double WIDE_GAP = 0.25;

  Workload workload() {
    double entries = COMPUTED_SHARE * samples.count() * samples.count();
    long points =
        Math.round(samples.count() * space.entryCost() * (precision.bytes() + Double.BYTES));
    return new Workload(
        precision,
        points + Math.min(cacheBytes, wholeMatrixBytes()),
        2 * entries * space.entryCost(),
        entries * precision.bytes(),
        0);
  }

  private long wholeMatrixBytes() {
    return Math.round(Math.pow(samples.count(), 2) * precision.bytes());
  }

  Result<SvmModel> run(Driver driver, Workspace workspace) {
    Points points = space.place(samples, classes.rows(), precision, workspace);
    KernelMatrix matrix =
        new KernelMatrix(space, points, classes, affordableCache(driver, workspace), workspace);
    ModelAssembly model = new ModelAssembly(classes);
    Outcome total = null;
    int part = 0;
    try (Certifier certifier = new Certifier(samples, space, workspace)) {
      for (int positive = 0; positive < classes.count(); positive++) {
        for (int negative = positive + 1; negative < classes.count(); negative++) {
          try (Workspace scope = workspace.scope()) {
            ClassPair pair = new ClassPair(classes, positive, negative);
            Decomposition method =
                new Decomposition(
                    pair,
                    cost,
                    matrix,
                    certifier,
                    kernel.isPositiveSemidefinite(),
                    maxPairSteps,
                    scope);
            Outcome outcome = driver.run(method, part++, SvmModel.pairs(classes.count()));
            total = total == null ? outcome : total.plus(outcome);
            model.add(pair, method.beta(), method.bias());
          }
        }
      }
    }
    if (total == null) {
      driver.warn(
          "All points have the label "
              + classes.labels()[0]
              + ", so the model always predicts it.");
      total = new Outcome(Status.CONVERGED, List.of(), Measurement.of(0, 0));
    } else if (total.status() == Status.STALLED
        || (total.status() == Status.CONVERGED && total.measurement().gap().orElse(0) > WIDE_GAP)) {
      driver.warn(
          "The problem is badly conditioned. If the features are not scaled, scale them to about -1 to 1. A smaller C also helps.");
    }
    return driver.result(
        model.finish(kernel, samples), total, Decomposition.NAME, workspace, precision);
  }

  /** The cache only saves time, so it gives way where the heap could not hold it and the points. */
  private long affordableCache(Driver driver, Workspace workspace) {
    boolean onHeap = workspace.kernels().memory().device() == Device.HOST;
    long limit = onHeap ? Runtime.getRuntime().maxMemory() / 20 * 11 : Long.MAX_VALUE;
    if (cacheBytes > limit && wholeMatrixBytes() > limit) {
      driver.warn("The kernel cache is limited to " + (limit >> 20) + " MB, to fit the Java heap.");
    }
    return Math.min(cacheBytes, limit);
  }
}
