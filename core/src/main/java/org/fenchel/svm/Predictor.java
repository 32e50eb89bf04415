package org.fenchel.svm;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.fenchel.data.Model;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Device;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Request;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.Requests;
import org.fenchel.svm.internal.PairwiseCoupling;

/**
 * A model whose support vectors are laid out on a back end. It works through points in batches, so
 * its own memory does not grow with their number. Threads may share it. As many as the options have
 * threads predict at once, each with a copy of the support vectors, and on a GPU they take turns.
 */
public final class Predictor implements Model, AutoCloseable {
  private static final int BATCH_ELEMENTS = 1 << 20;
  private static final int LARGEST_BATCH = 8192;

  private final Optional<Precision> fixedPrecision;
  private final Request request;
  private final List<String> warnings;
  private final Samples supportVectors;
  private final FeatureSpace space;

  private final SvmModel model;
  private final int[] labels;
  private final int classes;
  private final double[] rho;
  private final int[] counts;
  private final double[][] coefficientsOfClass;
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
    final Indices[] vectorsOfClass = new Indices[classes];
    final Map<Precision, PredictionBatch> batches = new EnumMap<>(Precision.class);

    Layout() {
      for (int c = 0, first = 0; c < classes; first += counts[c++]) {
        vectorsOfClass[c] = workspace.place(Ranges.of(first, counts[c]));
      }
    }
  }

  /** Receives the decision values of one point, in an array that is reused. */
  private interface Sink {
    void accept(int point, double[] decisions);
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
    space = new FeatureSpace(supportVectors, model.kernel(), options.threads());

    request = Requests.of(options);
    labels = model.labels();
    rho = model.rho();
    // One function is laid out as a pair of classes whose second has no support vectors.
    counts =
        model.type().isClassifier() ? model.supportCounts() : new int[] {supportVectors.count(), 0};
    classes = counts.length;
    coefficientsOfClass = new double[classes][];
    int first = 0;
    double largest = 0;
    for (int c = 0; c < classes; c++) {
      coefficientsOfClass[c] = new double[(classes - 1) * counts[c]];
      for (int i = 0; i < coefficientsOfClass[c].length; i++) {
        coefficientsOfClass[c][i] = model.coefficient(first + i % counts[c], i / counts[c]);
        largest = Math.max(largest, Math.abs(coefficientsOfClass[c][i]));
      }
      first += counts[c];
    }
    largestCoefficient = largest;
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
    int[] votes = new int[classes];
    decide(
        samples,
        (point, decisions) ->
            predictions[point] =
                model.type().isClassifier()
                    ? labels[winner(decisions, votes)]
                    : model.type().prediction(decisions[0]));
    return predictions;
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
    PairwiseCoupling coupling = new PairwiseCoupling(classes);
    double[][] probabilities = new double[samples.count()][];
    decide(
        samples,
        (point, decisions) -> {
          for (int pair = 0; pair < decisions.length; pair++) {
            decisions[pair] = sigmoids.get(pair).probability(decisions[pair]);
          }
          probabilities[point] = coupling.combine(decisions);
        });
    return probabilities;
  }

  /** Returns, for each point, the value of each decision function in the model's order. */
  public double[][] decisionValues(Samples samples) {
    double[][] values = new double[samples.count()][];
    decide(samples, (point, decisions) -> values[point] = decisions.clone());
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
          layout.batches.values().forEach(PredictionBatch::close);
          layout.workspace.close();
        }
        idle.clear();
      }
    } finally {
      turns.release(permits);
    }
  }

  private double[][] classSums(Samples samples, int[] rows, Precision precision) {
    turns.acquireUninterruptibly();
    Layout layout = null;
    try {
      synchronized (idle) {
        layout = idle.poll();
      }
      layout = layout != null ? layout : new Layout();
      double[][] sums = classSums(layout, samples, rows, precision);
      backend = layout.workspace.backend();
      return sums;
    } finally {
      if (layout != null) {
        synchronized (idle) {
          idle.push(layout);
        }
      }
      turns.release();
    }
  }

  private void decide(Samples samples, Sink sink) {
    if (model.kernel().type() == SvmKernel.Type.PRECOMPUTED
        && samples.count() > 0
        && samples.maxIndex() < supportVectors.maxIndex()) {
      throw new IllegalArgumentException(
          "The model needs kernel values up to index "
              + supportVectors.maxIndex()
              + ", but the points end at index "
              + samples.maxIndex()
              + ".");
    }
    double squaredNorm = Math.max(space.squaredRadius(), space.largestSquaredNorm(samples));
    Precision precision =
        fixedPrecision.orElse(space.precisionFor(squaredNorm, largestCoefficient));
    int perPoint = Math.max(1, Math.max(space.denseWidth(), 2 * rho.length));
    int batchSize = Math.max(1, Math.min(LARGEST_BATCH, BATCH_ELEMENTS / perPoint));
    double[] decisions = new double[rho.length];
    for (int first = 0; first < samples.count(); first += batchSize) {
      int count = Math.min(batchSize, samples.count() - first);
      double[][] sums = classSums(samples, Ranges.of(first, count), precision);
      for (int point = 0; point < count; point++) {
        combine(sums, point, count, decisions);
        sink.accept(first + point, decisions);
      }
    }
  }

  /** Returns, per class, what its support vectors add to each of its pairs at each point. */
  private double[][] classSums(Layout layout, Samples samples, int[] rows, Precision precision) {
    Workspace workspace = layout.workspace;
    PredictionBatch batch = layout.batches.get(precision);
    if (batch == null) {
      if (precision == Precision.F64) {
        neededDoubles = true;
      }
      Points vectors =
          space.place(supportVectors, Ranges.of(0, supportVectors.count()), precision, workspace);
      batch = new PredictionBatch(space, precision, vectors, workspace);
      layout.batches.put(precision, batch);
    }
    double[][] sums = new double[classes][(classes - 1) * rows.length];
    try (Workspace scope = workspace.scope()) {
      Gram gram = batch.load(samples, rows);
      for (int c = 0; c < classes; c++) {
        Dense out = scope.zeros(Shape.of(classes - 1, rows.length), Precision.F64);
        if (counts[c] > 0) {
          gram.multiply(layout.vectorsOfClass[c], coefficientsOfClass[c], out);
        }
        out.read(sums[c]);
      }
    }
    return sums;
  }

  private void combine(double[][] sums, int point, int count, double[] decisions) {
    int pair = 0;
    for (int i = 0; i < classes; i++) {
      for (int j = i + 1; j < classes; j++) {
        decisions[pair] = sums[i][(j - 1) * count + point] + sums[j][i * count + point] - rho[pair];
        if (!Double.isFinite(decisions[pair++])) {
          throw new IllegalArgumentException(
              "A decision value overflows. Scale the points as the training data was scaled.");
        }
      }
    }
  }

  private int winner(double[] decisions, int[] votes) {
    Arrays.fill(votes, 0);
    int pair = 0;
    int best = 0;
    for (int i = 0; i < classes; i++) {
      for (int j = i + 1; j < classes; j++) {
        votes[decisions[pair++] > 0 ? i : j]++;
      }
      best = votes[i] > votes[best] ? i : best;
    }
    return best;
  }
}
