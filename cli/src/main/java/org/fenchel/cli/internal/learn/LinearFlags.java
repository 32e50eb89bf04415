package org.fenchel.cli.internal.learn;

import java.util.Map;
import java.util.TreeMap;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Goal;
import org.fenchel.io.data.TrainingData;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;
import org.fenchel.svm.linear.internal.LinearSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of LIBLINEAR's {@code train} that pose the problem. */
final class LinearFlags {
  private static final int SEARCH_FOLDS = 5;

  @Option(
      names = "-s",
      paramLabel = "TYPE",
      order = 1,
      description = {
        "0, 7: logistic regression",
        "1 (default), 2: squared hinge loss",
        "3: hinge loss",
        "4: Crammer and Singer's multi-class machine",
        "5, 6: squared hinge or logistic loss, L1 penalty",
        "11, 12: regression, squared loss outside a tube",
        "13: regression, absolute loss outside a tube"
      })
  private @Nullable Integer type;

  @Option(
      names = "-c",
      paramLabel = "COST",
      order = 2,
      description = "The price C of the loss. Default: 1.")
  private @Nullable Double cost;

  @Option(
      names = "-p",
      paramLabel = "TUBE",
      order = 3,
      description = "The error that costs a regression nothing. Default: 0.1.")
  private @Nullable Double tube;

  @Option(
      names = "-e",
      paramLabel = "EPSILON",
      order = 4,
      description =
          "The tolerance. Default: 0.01 for -s 0, 2, 5 and 6, 0.0001 for -s 11, else 0.1.")
  private @Nullable Double epsilon;

  @Option(
      names = "-B",
      paramLabel = "BIAS",
      order = 5,
      description = "Add a feature of this value to every point. Default: -1, none.")
  private @Nullable Double bias;

  @Option(
      names = "-v",
      paramLabel = "N",
      order = 6,
      description = "Cross-validate with N folds, and write no model.")
  private @Nullable Integer folds;

  @Option(
      names = "-C",
      order = 7,
      description = "Search for the best C (-s 0, 2), or C and p (-s 11), and write no model.")
  private boolean search;

  @Mixin private WeightOptions weights = new WeightOptions();

  LinearType type() {
    return LinearType.of(type != null ? type : search ? 2 : 1);
  }

  boolean namesType() {
    return type != null;
  }

  boolean namesEpsilon() {
    return epsilon != null;
  }

  boolean searches() {
    return search;
  }

  boolean writesModel() {
    return !search && folds == null;
  }

  int folds() {
    return folds != null ? folds : SEARCH_FOLDS;
  }

  double tube() {
    return tube != null ? tube : Linear.DEFAULT_TUBE;
  }

  Goal goal(Options options) {
    double residual = epsilon != null ? epsilon : type().defaultEpsilon();
    return new Goal(options.tolerance().isPresent(), options.tolerance().orElse(residual));
  }

  /** Refuses bad usage. Call it before the data is read. */
  void check(boolean textbook) {
    boolean weighted = !weights.byClass().isEmpty();
    boolean posed = type != null || cost != null || tube != null || epsilon != null || bias != null;
    if (textbook && (posed || weighted || !writesModel())) {
      throw new IllegalArgumentException(
          "--hard-margin and --lambda pose a problem of their own, and take none of -s, -c, -p, -e, -B, -w, -v and -C.");
    }
    if (!type().isSearchable() && search) {
      throw new IllegalArgumentException("-C is only available for -s 0, -s 2 and -s 11.");
    }
    if (folds() < 2) {
      throw new IllegalArgumentException("-v needs at least 2 folds, not " + folds() + ".");
    }
    Arguments.positive("-c", cost != null ? cost : 1);
    Arguments.positive("-e", epsilon != null ? epsilon : 1);
    Arguments.nonNegative("-p", tube());
  }

  /** Returns the problem for a cluster, where labels are numbers. */
  LinearSettings describe(Console console) {
    Map<Integer, Double> byLabel = new TreeMap<>(weights.byLabel(DecimalScanner::parse, console));
    return new LinearSettings(
        type(), cost != null ? cost : Double.NaN, tube(), bias != null ? bias : -1, byLabel);
  }

  Linear pose(TrainingData training, Console console) {
    Linear problem = Linear.of(training.dataset()).type(type());
    problem = cost == null ? problem : problem.cost(cost);
    problem = tube == null ? problem : problem.tube(tube);
    problem = epsilon == null ? problem : problem.epsilon(epsilon);
    problem = bias == null ? problem : problem.bias(bias);
    if (!type().isRegression()) {
      for (Map.Entry<Integer, Double> weight :
          DataOptions.weights(weights, training, console).entrySet()) {
        problem = problem.weight(weight.getKey(), weight.getValue());
      }
    }
    return problem;
  }
}
