package org.fenchel.cli.internal.learn;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.SolveRun;
import org.fenchel.io.InputException;
import org.fenchel.io.data.Columns;
import org.fenchel.io.data.TrainingData;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Heap;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.internal.dual.Decomposition;
import org.fenchel.svm.internal.landmark.Landmarks;
import org.fenchel.svm.internal.train.LandmarkMethod;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code svm-train} that training and tuning share: all but {@code -c -g -b -v}. */
final class SvmFlags {
  /** With fewer points, a long solve has other causes than its size. */
  private static final int MANY_POINTS = 20_000;

  @Option(
      names = "-s",
      paramLabel = "TYPE",
      order = 1,
      description = {
        "0: C-SVC (default)",
        "1: nu-SVC",
        "2: one-class SVM",
        "3: epsilon-SVR (regression)",
        "4: nu-SVR (regression)"
      })
  private int svmType;

  @Option(
      names = "-t",
      paramLabel = "KERNEL",
      order = 2,
      description = {
        "0: linear, x.y",
        "1: polynomial, (gamma x.y + coef0)^degree",
        "2: RBF, exp(-gamma |x - y|^2) (default)",
        "3: sigmoid, tanh(gamma x.y + coef0)",
        "4: precomputed, with the values in DATA"
      })
  private @Nullable Integer kernelType;

  @Option(names = "-d", paramLabel = "DEGREE", order = 3, description = "Default: 3.")
  private int degree = 3;

  @Option(names = "-r", paramLabel = "COEF0", order = 5, description = "Default: 0.")
  private double coef0;

  @Option(
      names = "-n",
      paramLabel = "NU",
      order = 9,
      description = "The nu of types 1, 2 and 4. Default: 0.5.")
  private double nu = 0.5;

  @Option(
      names = "-p",
      paramLabel = "EPSILON",
      order = 10,
      description = "The errors that epsilon-SVR does not count. Default: 0.1.")
  private double tube = 0.1;

  @Option(
      names = "-m",
      paramLabel = "MB",
      order = 11,
      description = "Memory for kernel values. Default: 100, and on a GPU what it can spare.")
  private @Nullable Double cache;

  @Option(
      names = "-e",
      paramLabel = "EPSILON",
      order = 12,
      description = "The KKT violation to stop at. Default: 0.001.")
  private double epsilon = 1e-3;

  @Option(
      names = "-h",
      paramLabel = "0|1",
      order = 13,
      description = "Set points aside while they look settled (shrinking). Default: 1.")
  private int shrinking = 1;

  @Mixin private WeightOptions weights = new WeightOptions();

  @Option(
      names = "--landmarks",
      paramLabel = "M",
      order = 20,
      description =
          "Restrict the model to M points, for data too large for the exact problem. With -s 0 or 3. The loss is squared, and -e is the gap.")
  private @Nullable Integer landmarks;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 22,
      description = "Chooses the random folds and landmarks. Default: 0.")
  private long seed;

  @Option(names = "-q", order = 23, description = "Print no summary and no progress bar.")
  private boolean silent;

  @Mixin private DataOptions data = new DataOptions();

  @Option(
      names = "--no-labels",
      order = 45,
      description = "With -s 2: every column of a table or array is a feature.")
  private boolean unlabelled;

  /** Refuses bad usage, before any data is read. */
  void check() {
    checkChoice("-s", svmType, SvmType.values().length);
    checkChoice("-t", kernelType == null ? 0 : kernelType, SvmKernel.Type.values().length);
    if (shrinking != 0 && shrinking != 1) {
      throw new IllegalArgumentException(
          "-h is 0 or 1, not " + shrinking + ". For help, use --help.");
    }
    if (type() != SvmType.C_SVC && type() != SvmType.EPSILON_SVR && !(nu > 0 && nu <= 1)) {
      throw new IllegalArgumentException(
          "-n must be above 0 and at most 1, not " + Arguments.show(nu) + ".");
    }
    if (family() == SvmKernel.Type.PRECOMPUTED && data.reduces()) {
      throw new IllegalArgumentException("A precomputed kernel has no features for --components.");
    }
    if (unlabelled && type() != SvmType.ONE_CLASS) {
      throw new IllegalArgumentException("Only a one-class SVM (-s 2) trains with --no-labels.");
    }
    if (landmarks != null) {
      checkLandmarks(landmarks);
    }
    Arguments.nonNegative("-d", degree);
    Arguments.nonNegative("-p", type() == SvmType.EPSILON_SVR ? tube : 0);
    Arguments.positive("-m", cacheMegabytes());
    Arguments.positive("-e", epsilon);
    for (Map.Entry<String, Double> weight : weights.byClass().entrySet()) {
      Arguments.positive("The weight of class " + weight.getKey(), weight.getValue());
    }
  }

  private void checkLandmarks(int count) {
    if (count < 1 || count > Landmarks.MOST) {
      throw new IllegalArgumentException(
          "--landmarks is from 1 to " + Landmarks.MOST + ", not " + count + ".");
    }
    if (!allowsLandmarks()) {
      throw new IllegalArgumentException(
          "--landmarks needs -s 0 or 3, and -t 0, -t 2, or -t 1 with an -r that is not negative.");
    }
  }

  private boolean allowsLandmarks() {
    return (type() == SvmType.C_SVC || type() == SvmType.EPSILON_SVR)
        && SvmKernel.of(family(), 1, 1, coef0).isPositiveSemidefinite();
  }

  boolean hasLandmarks() {
    return landmarks != null;
  }

  /** Returns the name of the method that trains. */
  String method() {
    return hasLandmarks() ? LandmarkMethod.NAME : Decomposition.NAME;
  }

  /** Returns the half-width of an ε-SVR's tube. */
  double tube() {
    return tube;
  }

  /** Has an exact solve of many points suggest landmarks, if it turns out to be long. */
  void adviseLandmarks(TrainingData training, SolveRun run) {
    if (!hasLandmarks()
        && allowsLandmarks()
        && training.dataset().samples().count() >= MANY_POINTS) {
      run.adviseIfLong(
          "This exact solve is heading for many minutes. With --landmarks 1000, the model is"
              + " restricted to that many points, and its time grows only linearly with the data.");
    }
  }

  static void checkChoice(String flag, int value, int choices) {
    if (value < 0 || value >= choices) {
      String allowed = choices == 2 ? "0 or 1" : "from 0 to " + (choices - 1);
      throw new IllegalArgumentException(flag + " is " + allowed + ", not " + value + ".");
    }
  }

  static void checkFolds(int folds) {
    if (folds < 2) {
      throw new IllegalArgumentException("-v needs at least 2 folds, not " + folds + ".");
    }
  }

  /** Both enumerations are in the order of their flags. */
  @SuppressWarnings("EnumOrdinal")
  SvmType type() {
    return SvmType.values()[svmType];
  }

  @SuppressWarnings("EnumOrdinal")
  SvmKernel.Type family() {
    return kernelType == null ? SvmKernel.Type.RBF : SvmKernel.Type.values()[kernelType];
  }

  /** Returns whether no flag asks for more than a linear C-SVC with equal weights. */
  boolean suitsTheTextbook() {
    return svmType == 0
        && (kernelType == null || kernelType == 0)
        && weights.byClass().isEmpty()
        && !hasLandmarks();
  }

  boolean silent() {
    return silent;
  }

  private double cacheMegabytes() {
    return cache != null ? cache : 100;
  }

  /** Estimates the bytes for the data and the cache, which gives way at 55% of the heap. */
  long memory(InputEstimate size) {
    // Landmarks have about six square matrices in f64.
    double factors = landmarks != null ? 48.0 * landmarks * landmarks : 0;
    double data = 48.0 * (double) size.numbers() + factors;
    double heap = Math.max((double) Heap.size(), data / 0.45);
    return (long) (data + Math.min(cacheMegabytes() * (1 << 20), 0.55 * heap));
  }

  List<Path> inputs(Path file) {
    return data.inputs(file);
  }

  TrainingData load(Path file, SolveRun run) throws IOException {
    if (unlabelled) {
      return data.loadUnlabelled(file, run);
    }
    TrainingData loaded = data.load(file, type().isRegression(), run);
    Optional<Columns> columns = loaded.encoding().columns();
    if (type() == SvmType.ONE_CLASS && columns.isPresent() && columns.get().targetPosition() >= 0) {
      run.console()
          .warn(
              List.of(
                  "One column was taken for the label, which -s 2 does not use. If all are features, add --no-labels."));
    }
    return loaded;
  }

  /** Refuses to score a one-class SVM's predictions against names. */
  void checkScorable(Path file, TrainingData training) throws InputException {
    if (type() == SvmType.ONE_CLASS && !training.encoding().classNames().isEmpty()) {
      throw new InputException(
          file, "a one-class SVM is scored against the labels 1 and -1, not names.");
    }
  }

  /** Returns the kernel, in which a {@code γ} of 0 stands for the default. */
  SvmKernel kernel(double gamma, Samples samples) {
    return SvmKernel.of(family(), degree, gamma == 0 ? Svm.defaultGamma(samples) : gamma, coef0);
  }

  /** Poses the problem with the default kernel and cost. */
  Svm pose(TrainingData training, Console console) {
    Dataset points = training.dataset();
    Svm problem =
        switch (type()) {
          case C_SVC ->
              Svm.classifier(points).classWeights(DataOptions.weights(weights, training, console));
          case NU_SVC -> Svm.nuClassifier(points, nu);
          case ONE_CLASS -> Svm.oneClass(points, nu);
          case EPSILON_SVR -> Svm.regressor(points, tube);
          case NU_SVR -> Svm.nuRegressor(points, nu);
        };
    if (type() != SvmType.C_SVC && !weights.byClass().isEmpty()) {
      console.warn(List.of("Class weights have no effect except with -s 0."));
    }
    return (cache != null ? problem.cacheMegabytes(cache) : problem)
        .epsilon(epsilon)
        .shrinking(shrinking == 1)
        .seed(seed)
        .landmarks(landmarks != null ? landmarks : 0);
  }

  /** Adds to a report what its objective and gap are of, if that is not the exact problem. */
  Report describeRestriction(Report report, boolean inWords) {
    if (landmarks == null) {
      return report;
    }
    report.field("landmarks", landmarks.intValue());
    return inWords
        ? report.line(
            "The objective and its gap are for the problem restricted to at most "
                + landmarks
                + (landmarks == 1 ? " landmark" : " landmarks")
                + ", with a squared loss.")
        : report;
  }

  Goal goal(Options options) {
    return new Goal(
        hasLandmarks() || options.tolerance().isPresent(),
        options.tolerance().orElse(epsilon),
        Goal.KKT_VIOLATION);
  }

  /** Returns the goal as it turned out, since a kernel that is not convex has no gap. */
  Goal goal(Options options, Result<?> result) {
    return new Goal(
        goal(options).isGap() && result.gap().isPresent(),
        goal(options).tolerance(),
        Goal.KKT_VIOLATION);
  }
}
