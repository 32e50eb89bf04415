package org.fenchel.svm;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.fenchel.data.Model;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;
import org.fenchel.svm.internal.PairwiseCoupling;
import org.fenchel.svm.internal.decision.ClassSums;
import org.fenchel.svm.internal.decision.DecisionFunctions;
import org.fenchel.svm.internal.decision.KernelRowSums;
import org.fenchel.svm.internal.decision.PointDecisions;
import org.fenchel.svm.internal.kernel.FeatureSpace;
import org.fenchel.svm.internal.kernel.PointBatch;
import org.fenchel.svm.internal.kernel.SinglePoint;

/**
 * A model whose support vectors are laid out on a back end. It works through points in batches, so
 * its own memory does not grow with their number. Threads may share it. As many as the options have
 * threads predict at once, each with a copy of the support vectors, and on a GPU they take turns.
 */
public final class Predictor implements Model, AutoCloseable {

  private final Optional<Precision> fixedPrecision;
  private final Request request;
  private final List<String> warnings;
  private final Samples supportVectors;
  private final FeatureSpace space;

  private final SvmModel model;
  private final int[] labels;
  private final DecisionFunctions functions;
  private final double largestCoefficient;

  /**
   * A caller holds a permit while it has a layout. Those that nobody has are guarded by their list.
   */
  private final int permits;

  private final Semaphore turns;
  private final Deque<Layout> idle = new ArrayDeque<>();
  private volatile boolean neededDoubles;
  private volatile Backend backend;

  /** The support vectors on the back end, with the scratch space of one caller at a time. */
  private final class Layout {
    final Workspace workspace = Router.open(request, Workload.SMALL);
    final Indices vectors = workspace.place(Ranges.of(0, functions.vectors()));
    final ClassSums classSums = new ClassSums(functions);
    final KernelRowSums rowSums = new KernelRowSums(functions);
    final RowCursor cursor = new RowCursor();
    final Map<Precision, PointBatch> batches = new EnumMap<>(Precision.class);
    final Map<Precision, SinglePoint> singles = new EnumMap<>(Precision.class);

    void decide(Samples samples, int[] rows, Precision precision, PointDecisions.Sink sink) {
      boolean byRows = KernelRowSums.suits(functions);
      PointBatch batch = batches.get(precision);
      if (batch == null) {
        Points points = place(precision, workspace);
        batch =
            byRows
                ? PointBatch.asRows(space, points, workspace)
                : PointBatch.asColumns(space, points, workspace);
        batches.put(precision, batch);
      }
      PointBatch.Loaded loaded = batch.load(samples, rows);
      if (byRows) {
        rowSums.decide(loaded.gram(), loaded.batch(), precision, workspace, sink);
      } else {
        classSums.decide(loaded.gram(), vectors, rows.length, workspace, sink);
      }
      backend = workspace.backend();
    }

    PointDecisions decide(double[] point) {
      int length = cursor.moveTo(point);
      double squaredNorm = space.squaredNorm(cursor, length);
      if (!Double.isFinite(squaredNorm)) {
        throw FeatureSpace.notFinite("The point");
      }
      Precision precision = precisionFor(squaredNorm);
      SinglePoint single = singles.get(precision);
      if (single == null) {
        Workspace host = workspace.forOneTask();
        single = new SinglePoint(space, place(precision, host), host);
        singles.put(precision, single);
      }
      return rowSums.load(single.kernelRow(cursor, length), 0);
    }

    private Points place(Precision precision, Workspace target) {
      if (precision == Precision.F64) {
        neededDoubles = true;
      }
      return space.place(supportVectors, Ranges.of(0, supportVectors.count()), precision, target);
    }
  }

  Predictor(SvmModel model, Options options) {

    // A regression's digits are its answer, and a one-class boundary passes through training
    // points.
    fixedPrecision =
        options.precision().isPresent() || model.type().isClassifier()
            ? options.precision()
            : Optional.of(Precision.F64);
    this.model = model;
    supportVectors =
        model.kernel().type() == SvmKernel.Type.PRECOMPUTED
            ? PrecomputedKernel.unitVectors(model.supportVectors())
            : Samples.indexed(model.supportVectors());
    space = new FeatureSpace(supportVectors, model.kernel().formula(), options.threads());

    request = Requests.of(options);
    labels = model.labels();
    functions = model.functions();
    largestCoefficient = functions.largestCoefficient();
    Layout layout = new Layout();
    idle.push(layout);
    backend = layout.workspace.backend();
    warnings = layout.workspace.warnings();
    permits = layout.workspace.kernels().memory().device() != Device.HOST ? 1 : options.threads();
    turns = new Semaphore(permits);
  }

  /**
   * Returns for each point its label, its value, or from a one-class model, 1 inside and −1
   * outside.
   *
   * @throws IllegalArgumentException if a feature or a decision value is not finite
   */
  @Override
  public double[] predict(Samples samples) {
    double[] predictions = new double[samples.count()];
    decide(
        samples,
        (point, decisions) -> predictions[point] = decisions.prediction(model.type(), labels));
    return predictions;
  }

  /**
   * {@inheritDoc}
   *
   * <p>It runs on the calling thread, whatever the back end.
   *
   * @throws IllegalArgumentException if a feature or a decision value is not finite
   */
  @Override
  public double predict(double[] point) {
    checkWidth(point.length);
    Layout layout = take();
    try {
      return layout.decide(point).prediction(model.type(), labels);
    } finally {
      giveBack(layout);
    }
  }

  /**
   * Returns for each point the probability of each class, in the model's order. The likeliest class
   * is not always the one that {@link #predict} gives.
   *
   * @throws IllegalStateException if the model is no classifier trained with probabilities
   */
  public double[][] probabilities(Samples samples) {
    List<Sigmoid> sigmoids =
        model
            .sigmoids()
            .orElseThrow(() -> new IllegalStateException("The model has no class probabilities."));
    PairwiseCoupling coupling = new PairwiseCoupling(functions.classes());
    double[][] probabilities = new double[samples.count()][];
    decide(
        samples,
        (point, decisions) -> probabilities[point] = decisions.probabilities(sigmoids, coupling));
    return probabilities;
  }

  /** Returns, for each point, the value of each decision function in the model's order. */
  public double[][] decisionValues(Samples samples) {
    double[][] values = new double[samples.count()][];
    decide(samples, (point, decisions) -> values[point] = decisions.values());
    return values;
  }

  /** Returns the model's classes. */
  @Override
  public int[] labels() {
    return model.labels();
  }

  /** Returns the back end that runs, never {@code AUTO}. */
  public Backend backend() {
    return backend;
  }

  /** Returns the highest precision that kernel values have needed so far. */
  public Precision precision() {
    return neededDoubles ? Precision.F64 : fixedPrecision.orElse(Precision.F32);
  }

  /** Returns sentences that the user should see, such as why a slow back end is used. */
  public List<String> warnings() {
    return warnings;
  }

  /** Frees the model's device memory, once the predictions under way have ended. */
  @Override
  public void close() {
    turns.acquireUninterruptibly(permits);
    try {
      synchronized (idle) {
        for (Layout layout : idle) {
          layout.batches.values().forEach(PointBatch::close);
          layout.workspace.close();
        }
        idle.clear();
      }
    } finally {
      turns.release(permits);
    }
  }

  private Layout take() {
    turns.acquireUninterruptibly();
    Layout layout = null;
    try {
      synchronized (idle) {
        layout = idle.poll();
      }
      layout = layout != null ? layout : new Layout();
      return layout;
    } finally {
      if (layout == null) {
        turns.release();
      }
    }
  }

  private void giveBack(Layout layout) {
    synchronized (idle) {
      idle.push(layout);
    }
    turns.release();
  }

  private void checkWidth(int lastIndex) {
    if (model.kernel().type() == SvmKernel.Type.PRECOMPUTED
        && lastIndex < supportVectors.maxIndex()) {
      throw new IllegalArgumentException(
          "The model needs kernel values up to index "
              + supportVectors.maxIndex()
              + ", but the points end at index "
              + lastIndex
              + ".");
    }
  }

  private Precision precisionFor(double squaredNorm) {
    return fixedPrecision.orElse(
        space.precisionFor(Math.max(space.squaredRadius(), squaredNorm), largestCoefficient));
  }

  private void decide(Samples samples, PointDecisions.Sink sink) {
    if (samples.count() > 0) {
      checkWidth(samples.maxIndex());
    }
    Precision precision = precisionFor(space.largestSquaredNorm(samples));
    int batchSize = functions.batchSize(space.denseWidth());
    for (int first = 0; first < samples.count(); first += batchSize) {
      int offset = first;
      int[] rows = Ranges.of(first, Math.min(batchSize, samples.count() - first));
      Layout layout = take();
      try {
        layout.decide(samples, rows, precision, (point, at) -> sink.accept(offset + point, at));
      } finally {
        giveBack(layout);
      }
    }
  }
}
