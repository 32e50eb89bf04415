package org.fenchel.spark;

import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.kernel.BackendUnavailableException;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StopRule;
import org.fenchel.spark.internal.rows.Partitions;
import org.fenchel.spark.internal.training.Objective;
import org.fenchel.spark.internal.training.OneVsRestLoss;
import org.fenchel.spark.internal.training.PartitionedTraining;
import org.fenchel.spark.internal.training.Residual;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.fenchel.svm.linear.internal.LinearSettings;

/**
 * Trains the models of {@link Linear} on partitioned rows: by L-BFGS, or by FISTA under an ℓ1
 * penalty. All classes share each pass over the rows.
 *
 * <pre>{@code
 * LinearModel model = PartitionedLinear.of(rows).type(LinearType.LOGISTIC).bias(1).solve().solution();
 * }</pre>
 *
 * <p>A solve stops at a relative duality gap of 1e-6, whose floor is 0. Instances are immutable.
 */
public final class PartitionedLinear {
  private final PartitionedData data;
  private final LinearSettings settings;

  private PartitionedLinear(PartitionedData data, LinearSettings settings) {
    this.data = Objects.requireNonNull(data);
    this.settings = settings;
  }

  /** Poses {@link LinearType#SQUARED_HINGE_DUAL} with {@code C = 1} and no bias. */
  public static PartitionedLinear of(PartitionedData data) {
    return new PartitionedLinear(data, LinearSettings.DEFAULTS);
  }

  /**
   * Chooses the problem: {@code -s}.
   *
   * @throws IllegalArgumentException for the types 3, 4 and 13, whose losses have no gradient
   */
  public PartitionedLinear type(LinearType chosen) {
    if (Double.isInfinite(settings.withType(chosen).datafit().smoothness())) {
      throw new IllegalArgumentException(
          "The loss of type " + chosen + " has no gradient, which training on Spark needs.");
    }
    return new PartitionedLinear(data, settings.withType(chosen));
  }

  /** Sets {@code C}, the price of a unit of loss: {@code -c}. */
  public PartitionedLinear cost(double c) {
    return new PartitionedLinear(data, settings.withCost(c));
  }

  /** Sets the error that costs a regression nothing: {@code -p}, 0.1 by default. */
  public PartitionedLinear tube(double p) {
    return new PartitionedLinear(data, settings.withTube(p));
  }

  /** Gives every point one more feature, as {@link Linear#bias} does: {@code -B}. */
  public PartitionedLinear bias(double value) {
    return new PartitionedLinear(data, settings.withBias(value));
  }

  /** Sets the factor on {@code C} for a class, as {@link Linear#weight} does: {@code -wi}. */
  public PartitionedLinear weight(int label, double factor) {
    return new PartitionedLinear(data, settings.withWeight(label, factor));
  }

  /** Trains with the default options. */
  public Result<LinearModel> solve() {
    return solve(Options.defaults());
  }

  /**
   * Trains, in {@code f64}. The back end is the executors', and a task has as many threads as Spark
   * gives it cores. The result's residual is what LIBLINEAR's primal solvers hold against {@code
   * -e}, so {@link StopRule#residual} stops as they do.
   *
   * @throws IllegalArgumentException if a class label is not whole, the model is too large for the
   *     driver, or the options ask for {@code f32}, {@code blas} or {@code cuda}
   * @throws BackendUnavailableException if an executor lacks the back end asked for
   */
  public Result<LinearModel> solve(Options options) {
    Partitions rows = data.partitions;
    int[] labels = settings.type().isRegression() ? new int[0] : classes();
    int vectors = settings.type().vectors(labels.length);
    StopRule rule = StopRule.gap(options.tolerance().orElse(PartitionedTraining.TOLERANCE));
    PartitionedTraining training = new PartitionedTraining(rows, vectors, rule, options);
    if (labels.length > 0) {
      settings.warnings(labels).forEach(training::warn);
    }
    int length = rows.width() + 1;
    ElasticNet[] penalties = new ElasticNet[length];
    Arrays.fill(penalties, settings.penalty());
    Objective objective =
        new Objective(loss(labels, vectors), Math.max(0, settings.bias()), false, penalties, 0);
    return training
        .solve(objective, new double[length * vectors], null, residual(labels))
        .map(x -> assemble(x, labels, vectors));
  }

  /** Classes go by first appearance, except that +1 precedes −1. */
  private int[] classes() {
    Set<Double> found = data.partitions.labels().keySet();
    for (double label : found) {
      if (label != (int) label) {
        throw new IllegalArgumentException(
            "A point has the label "
                + label
                + ", but class labels are whole numbers that fit 32 bits.");
      }
    }
    if (found.size() > Partitions.MOST_CLASSES) {
      throw new IllegalArgumentException(
          "The labels name more than "
              + Partitions.MOST_CLASSES
              + " classes, which is the limit on Spark.");
    }
    int[] labels = found.stream().mapToInt(Double::intValue).toArray();
    return Arrays.equals(labels, new int[] {-1, 1}) ? new int[] {1, -1} : labels;
  }

  private OneVsRestLoss loss(int[] labels, int vectors) {
    if (settings.type().isRegression()) {
      return OneVsRestLoss.of(settings.datafit(), settings.cost());
    }
    double[] positives = new double[vectors];
    double[] costs = new double[vectors];
    for (int m = 0; m < vectors; m++) {
      positives[m] = labels[m];
      costs[m] = settings.cost() * settings.weights().getOrDefault(labels[m], 1.0);
    }
    // Among more than two classes, a weight counts only in its own class's problem.
    double others = labels.length == 2 ? settings.weights().getOrDefault(labels[1], 1.0) : 1;
    return new OneVsRestLoss(settings.datafit(), positives, costs, settings.cost() * others);
  }

  private Residual residual(int[] labels) {
    return new Residual() {
      @Override
      public double size(Tensor subgradient) {
        return settings.penalty().l1() > 0 ? subgradient.norm1() : subgradient.norm2();
      }

      @Override
      public double unit(int vector) {
        if (labels.length == 0) {
          return 1;
        }
        long positives = data.partitions.labels().getOrDefault((double) labels[vector], 0L);
        return (double) Math.max(1, Math.min(positives, data.rows() - positives))
            / (double) data.rows();
      }
    };
  }

  private LinearModel assemble(double[] x, int[] labels, int vectors) {
    int first = data.partitions.firstIndex();
    int length = x.length / vectors;
    int count = length - first - (settings.bias() >= 0 ? 0 : 1);
    double[] all = new double[count * vectors];
    for (int m = 0; m < vectors; m++) {
      for (int j = 0; j < count; j++) {
        all[j * vectors + m] = x[m * length + first + j];
      }
    }
    return LinearModel.of(settings.type(), labels, first, settings.bias(), all);
  }
}
