package org.fenchel.svm;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.Semaphore;
import java.util.function.DoubleFunction;
import org.fenchel.data.Model;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;
import org.fenchel.svm.internal.PairwiseCoupling;
import org.fenchel.svm.internal.decision.DecisionFunctions;
import org.fenchel.svm.internal.decision.GpuOffload;
import org.fenchel.svm.internal.decision.PlacedModel;
import org.fenchel.svm.internal.decision.PointDecisions;
import org.fenchel.svm.internal.kernel.FeatureSpace;

/**
 * A model whose support vectors are laid out on a back end. It works through points in batches, so
 * its own memory does not grow with their number. Threads may share it. As many as the options have
 * threads predict at once, each with a copy of the support vectors, and on a GPU they take turns.
 *
 * <p>Under {@link Backend#AUTO}, a GPU takes over once the points so far would have repaid its
 * start.
 */
public final class Predictor implements Model, AutoCloseable {

  private final Optional<Precision> fixedPrecision;
  private final Request request;
  private final Set<String> warnings = new CopyOnWriteArraySet<>();
  private final GpuOffload gpu;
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
  private final Deque<PlacedModel> idle = new ArrayDeque<>();
  private final DoubleFunction<Precision> precisionFor = this::precisionFor;
  private volatile boolean neededDoubles;
  private volatile Backend backend;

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
    gpu = new GpuOffload(request, space, functions, this::place, warnings::add);
    PlacedModel layout = place(Router.open(request, Workload.SMALL));
    idle.push(layout);
    backend = layout.workspace().backend();
    warnings.addAll(layout.workspace().warnings());
    permits = layout.workspace().isOnHost() ? options.threads() : 1;
    turns = new Semaphore(permits);
  }

  private PlacedModel place(Workspace workspace) {
    return new PlacedModel(space, supportVectors, functions, workspace);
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
    PlacedModel layout = take();
    try {
      return layout.decide(point, precisionFor).prediction(model.type(), labels);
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

  /** Returns the back end that made the latest predictions, never {@code AUTO}. */
  public Backend backend() {
    return backend;
  }

  /** Returns the highest precision that kernel values have needed so far. */
  public Precision precision() {
    return neededDoubles ? Precision.F64 : fixedPrecision.orElse(Precision.F32);
  }

  /** Returns sentences that the user should see, such as why a slow back end is used. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Frees the model's device memory, once the predictions under way have ended. */
  @Override
  public void close() {
    turns.acquireUninterruptibly(permits);
    try (gpu) {
      synchronized (idle) {
        idle.forEach(PlacedModel::close);
        idle.clear();
      }
    } finally {
      turns.release(permits);
    }
  }

  private PlacedModel take() {
    turns.acquireUninterruptibly();
    PlacedModel layout = null;
    try {
      synchronized (idle) {
        layout = idle.poll();
      }
      layout = layout != null ? layout : place(Router.open(request, Workload.SMALL));
      return layout;
    } finally {
      if (layout == null) {
        turns.release();
      }
    }
  }

  private void giveBack(PlacedModel layout) {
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
    Precision precision =
        fixedPrecision.orElse(
            space.precisionFor(Math.max(space.squaredRadius(), squaredNorm), largestCoefficient));
    if (precision == Precision.F64 && !neededDoubles) {
      neededDoubles = true;
    }
    return precision;
  }

  private void decide(Samples samples, PointDecisions.Sink sink) {
    if (samples.count() > 0) {
      checkWidth(samples.maxIndex());
    }
    Precision precision = precisionFor(space.largestSquaredNorm(samples));
    int done = gpu.decide(samples, precision, sink);
    if (done > 0 && done == samples.count()) {
      backend = Backend.CUDA;
    }
    while (done < samples.count()) {
      PlacedModel layout = take();
      try {
        done = layout.decideBatch(samples, done, precision, sink);
        backend = layout.workspace().backend();
      } finally {
        giveBack(layout);
      }
    }
  }
}
