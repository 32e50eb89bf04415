package org.fenchel.cli.internal.learn;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.Regression;
import org.fenchel.regression.RegressionPath;
import org.fenchel.regression.internal.RegressionSettings;
import org.fenchel.solver.Method;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.splitting.Admm;
import org.fenchel.solver.stochastic.Adam;
import org.fenchel.solver.stochastic.Saga;
import org.fenchel.solver.stochastic.Sgd;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code regress train} that pose the problem and choose its method. */
final class RegressOptions {
  /** The library's default suits a neural network. These variables have a size of about 1. */
  private static final double ADAM_STEP = 0.1;

  private static final int ADAM_BATCH = 32;

  @Option(
      names = "--penalty",
      paramLabel = "NAME",
      order = 1,
      description =
          "none, ridge, lasso, elastic-net or tv. Default: none; elastic-net with --l1-ratio; lasso with --alpha or --path.")
  private @Nullable String penalty;

  @Option(
      names = "--alpha",
      paramLabel = "A",
      order = 2,
      description =
          "The penalty's weight, or where --path ends. Default: 1/100 of the weight that zeroes all coefficients. --cv finds a good one.")
  private @Nullable Double alpha;

  @Option(
      names = "--l1-ratio",
      paramLabel = "R",
      order = 3,
      description = "The elastic net's share of lasso, from 0 to 1. Default: 0.5.")
  private @Nullable Double l1Ratio;

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      order = 4,
      description = "squared (default), logistic or huber.")
  private String loss = "squared";

  @Option(
      names = "--delta",
      paramLabel = "D",
      order = 5,
      description =
          "Where Huber's loss turns linear. Default: 1.345 robust standard deviations of the target.")
  private @Nullable Double delta;

  @Option(names = "--no-intercept", order = 6, description = "Fit through the origin.")
  private boolean noIntercept;

  @Option(
      names = "--standardize",
      order = 7,
      description = "Penalise as if each column had a standard deviation of 1.")
  private boolean standardize;

  @Option(
      names = "--path",
      order = 8,
      description = "Fit a falling sequence of alphas, and keep the last.")
  private boolean path;

  @Option(
      names = "--cv",
      paramLabel = "K",
      order = 9,
      description =
          "Keep the alpha of the path with the least error in K-fold cross-validation. With --alpha and no --path, score that one.")
  private @Nullable Integer folds;

  @Option(
      names = "--path-length",
      paramLabel = "N",
      order = 10,
      description = "The number of alphas. Default: 100.")
  private @Nullable Integer pathLength;

  @Option(
      names = "--path-ratio",
      paramLabel = "R",
      order = 11,
      description =
          "The last alpha over the first. Default: 0.001 with more rows than features, else 0.01; 1e-6 for ridge.")
  private @Nullable Double pathRatio;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 12,
      description = "Fixes the folds and the mini-batches. Default: 0.")
  private long seed;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 13,
      description =
          "auto (default: qr for least squares, working-set for lasso, elastic net and tv, else newton), ista, fista, admm, sgd or saga; for none and ridge also lbfgs or adam.")
  private String method = "auto";

  Loss loss() {
    if (delta != null && !loss.equalsIgnoreCase("huber")) {
      throw new IllegalArgumentException("--delta is for --loss huber.");
    }
    return switch (loss.toLowerCase(Locale.ROOT)) {
      case "squared" -> Loss.squared();
      case "logistic" -> Loss.logistic();
      case "huber" -> delta == null ? Loss.huber() : Loss.huber(delta);
      default ->
          throw new IllegalArgumentException(
              "--loss is squared, logistic or huber, not '" + loss + "'.");
    };
  }

  private Penalty penalty() {
    String implied = l1Ratio != null ? "elastic-net" : alpha != null || path ? "lasso" : "none";
    String name = penalty == null ? implied : penalty.toLowerCase(Locale.ROOT);
    if (l1Ratio != null && !name.equals("elastic-net")) {
      throw new IllegalArgumentException("--l1-ratio is for --penalty elastic-net.");
    }
    return switch (name) {
      case "none" -> Penalty.none();
      case "ridge" -> Penalty.ridge();
      case "lasso" -> Penalty.lasso();
      case "elastic-net" -> Penalty.elasticNet(l1Ratio == null ? 0.5 : l1Ratio);
      case "tv" -> Penalty.totalVariation();
      default ->
          throw new IllegalArgumentException(
              "--penalty is none, ridge, lasso, elastic-net or tv, not '" + penalty + "'.");
    };
  }

  boolean isPenalised() {
    return !penalty().equals(Penalty.none());
  }

  /** Returns whether there is more than one α. */
  private boolean sweeps() {
    return path || (folds != null && alpha == null && isPenalised());
  }

  /** Refuses flags that contradict each other, before any data is read. */
  void check() {
    loss();
    method();
    if (alpha != null) {
      Arguments.nonNegative("--alpha", alpha);
    }
    if (!isPenalised() && (path || (alpha != null && alpha > 0))) {
      throw new IllegalArgumentException(
          (path ? "--path" : "--alpha") + " needs a penalty other than none.");
    }
    if (!sweeps() && (pathLength != null || pathRatio != null)) {
      throw new IllegalArgumentException(
          "--path-length and --path-ratio are for --path, or --cv with a penalty.");
    }
    if (pathRatio != null && alpha != null) {
      throw new IllegalArgumentException(
          "--alpha and --path-ratio both say where the path ends. Give one.");
    }
    if (folds != null && folds < 2) {
      throw new IllegalArgumentException("--cv needs at least 2 folds, not " + folds + ".");
    }
  }

  private Optional<Method> method() {
    boolean unpenalised = !isPenalised() || (alpha != null && alpha == 0);
    boolean smooth = unpenalised || penalty().l1Ratio() == 0;
    String own =
        !smooth ? "working-set" : unpenalised && loss().equals(Loss.squared()) ? "qr" : "newton";
    String name = method.toLowerCase(Locale.ROOT);
    if (name.equals("auto") || name.equals(own)) {
      return Optional.empty();
    }
    String choices =
        " Use " + own + ", ista, fista, admm, " + (smooth ? "lbfgs, adam, " : "") + "sgd or saga.";
    if (!smooth && List.of("lbfgs", "l-bfgs", "adam").contains(name)) {
      throw new IllegalArgumentException(
          "--method "
              + name
              + " needs a gradient, which the "
              + penalty().type()
              + " penalty lacks."
              + choices);
    }
    return Optional.of(
        switch (name) {
          case "ista", "forward-backward" -> new ForwardBackward();
          case "fista" -> new Fista();
          case "admm" -> new Admm();
          case "lbfgs", "l-bfgs" -> new Lbfgs();
          case "sgd" -> new Sgd().averaged().seed(seed);
          case "adam" ->
              new Adam().steps(StepRule.vanishing(ADAM_STEP)).batchSize(ADAM_BATCH).seed(seed);
          case "saga" -> new Saga().seed(seed);
          default ->
              throw new IllegalArgumentException(
                  "There is no method '" + method + "' for this loss and penalty." + choices);
        });
  }

  Regression applyTo(Regression data) {
    Regression problem = data.loss(loss()).penalty(penalty());
    problem = alpha == null ? problem : problem.alpha(alpha);
    problem = noIntercept ? problem.withoutIntercept() : problem;
    problem = standardize ? problem.standardized() : problem;
    problem = pathRatio == null ? problem : problem.pathRatio(pathRatio);
    problem = pathLength == null ? problem : problem.pathLength(pathLength);
    problem = sweeps() ? problem : problem.pathLength(1);
    Optional<Method> chosen = method();
    return chosen.isPresent() ? problem.using(chosen.get()) : problem;
  }

  /** Returns the problem for a cluster, which has no method but the library's general ones. */
  RegressionSettings describe() {
    Method chosen = method().orElse(null);
    if (chosen == null && !method.equalsIgnoreCase("auto")) {
      throw new IllegalArgumentException(
          "--method does not go with --spark unless it is auto, lbfgs or fista.");
    }
    return new RegressionSettings(
        loss(),
        penalty(),
        alpha == null ? OptionalDouble.empty() : OptionalDouble.of(alpha),
        !noIntercept,
        standardize,
        chosen);
  }

  boolean asksForOneFit() {
    return !path && folds == null;
  }

  Result<RegressionPath> solvePath(Regression problem, Options options) {
    return folds == null ? problem.path(options) : problem.crossValidate(folds, seed, options);
  }
}
