package org.fenchel.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.cli.internal.plot.SupportPanel;
import org.fenchel.io.InputException;
import org.fenchel.io.libsvm.LibsvmData;
import org.fenchel.io.libsvm.LibsvmModels;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "train",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Train a support vector classifier.",
      "The flags, defaults and model file are svm-train's. Training stops by -e, unless --tol asks for a duality gap."
    },
    footer = "%nExample:%n  fenchel svm train -c 10 -g 0.1 examples/digits.train digits.model")
final class SvmTrainCommand implements Commands.Action {
  private static final String METHOD = "working-set";

  /** In the order of the flag {@code -t}. */
  private static final List<SvmKernel.Type> KERNELS =
      List.of(
          SvmKernel.Type.LINEAR,
          SvmKernel.Type.POLYNOMIAL,
          SvmKernel.Type.RBF,
          SvmKernel.Type.SIGMOID);

  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description = "Points in LIBSVM's format, gzipped or not.")
  private Path data = Path.of("");

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "MODEL",
      description = "Default: DATA's name plus .model, in the working directory.")
  private @Nullable Path model;

  @Option(names = "-s", paramLabel = "TYPE", order = 1, description = "0: C-SVC (default).")
  private int svmType;

  @Option(
      names = "-t",
      paramLabel = "KERNEL",
      order = 2,
      description = {
        "0: linear, x.y",
        "1: polynomial, (gamma x.y + coef0)^degree",
        "2: RBF, exp(-gamma |x - y|^2) (default)",
        "3: sigmoid, tanh(gamma x.y + coef0)"
      })
  private int kernelType = 2;

  @Option(names = "-d", paramLabel = "DEGREE", order = 3, description = "Default: 3.")
  private int degree = 3;

  @Option(
      names = "-g",
      paramLabel = "GAMMA",
      order = 4,
      description = "Default: 1 / number of features.")
  private double gamma;

  @Option(names = "-r", paramLabel = "COEF0", order = 5, description = "Default: 0.")
  private double coef0;

  @Option(
      names = "-c",
      paramLabel = "COST",
      order = 6,
      description = "The price C of a margin error. Default: 1.")
  private double cost = 1;

  @Option(
      names = "-m",
      paramLabel = "MB",
      order = 7,
      description = "Memory for kernel values. Default: 100.")
  private double cache = 100;

  @Option(
      names = "-e",
      paramLabel = "EPSILON",
      order = 8,
      description = "The KKT violation to stop at. Default: 0.001.")
  private double epsilon = 1e-3;

  @Option(
      names = "-h",
      paramLabel = "0|1",
      order = 9,
      description = "Shrinking. Accepted, and changes nothing.")
  private int shrinking = 1;

  @Option(names = "-b", hidden = true)
  private int probabilities;

  @Option(names = "-v", hidden = true)
  private @Nullable Integer folds;

  /** As in LIBSVM, C-SVC ignores the parameters of other types. */
  @Option(
      names = {"-n", "-p"},
      hidden = true)
  double ignored;

  @Option(names = "-q", order = 10, description = "Print no summary and no progress bar.")
  private boolean silent;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 11,
      description = "working-set (default).")
  private String method = METHOD;

  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public int run(Console console) throws IOException {
    Options options = solving.applyTo(engine.options(), console);
    Path target = model != null ? model : Path.of(data.getFileName() + ".model");
    checkUsage();
    Outputs.check(List.of(data), target, solving.plot());
    Dataset points = LibsvmData.read(data, options.threads());

    SvmKernel kernel =
        SvmKernel.of(
            KERNELS.get(kernelType),
            degree,
            gamma == 0 ? Svm.defaultGamma(points.samples()) : gamma,
            coef0);
    Goal goal =
        new Goal(
            options.tolerance().isPresent() && kernel.isPositiveSemidefinite(),
            options.tolerance().orElse(epsilon));
    Svm problem =
        Svm.classifier(points).kernel(kernel).cost(cost).epsilon(epsilon).cacheMegabytes(cache);
    Result<SvmModel> result;
    console.interruption().beginSolve();
    try (Progress progress = new Progress(console, silent || engine.quiet(), goal)) {
      result = problem.solve(options.progress(progress));
    } catch (IllegalArgumentException e) {
      throw new InputException(data, Objects.toString(e.getMessage()));
    }

    if (result.status() != Status.DIVERGED) {
      write(result, target, goal, options.threads(), console);
    }
    if (engine.json() || !silent) {
      report(result, points, target).print(console, engine.json());
    }
    return Verdict.conclude(result, goal, "model", console);
  }

  private void checkUsage() {
    SolveOptions.checkMethod(method, METHOD);
    if (probabilities != 0 || folds != null) {
      throw new IllegalArgumentException(
          (folds != null ? "Cross-validation (-v)" : "Estimating probabilities (-b 1)")
              + " is not supported.");
    }
    if (svmType != 0) {
      throw new IllegalArgumentException(
          "-s " + svmType + " is not supported. Only -s 0 (C-SVC) is.");
    }
    if (kernelType < 0 || kernelType >= KERNELS.size()) {
      throw new IllegalArgumentException(
          "-t " + kernelType + " is not supported. Use 0, 1, 2 or 3.");
    }
    if (shrinking != 0 && shrinking != 1) {
      throw new IllegalArgumentException(
          "-h is 0 or 1, not " + shrinking + ". For help, use --help.");
    }
    Arguments.nonNegative("-d", degree);
    Arguments.nonNegative("-g", gamma);
    Arguments.positive("-c", cost);
    Arguments.positive("-m", cache);
    Arguments.positive("-e", epsilon);
  }

  private void write(Result<SvmModel> result, Path target, Goal goal, int threads, Console console)
      throws IOException {
    try (Outputs outputs = new Outputs(console)) {
      LibsvmModels.write(result.solution(), outputs.create(target).stream(), threads);
      if (solving.plot().isPresent()) {
        new Figure(
                new SupportPanel(result.solution()), new ConvergencePanel(result.history(), goal))
            .write(outputs.create(solving.plot().get()));
      }
      outputs.commit();
    }
  }

  private static Report report(Result<SvmModel> result, Dataset points, Path target) {
    SvmModel trained = result.solution();
    int supportVectors = trained.supportVectors().rows();
    return Report.of(result)
        .field("kkt_violation", result.residual())
        .field("labels", trained.labels())
        .field("support_vectors", supportVectors)
        .field("model", target.toString())
        .line(Verdict.summary(result))
        .line(
            target
                + ": "
                + supportVectors
                + " support vectors among "
                + points.samples().count()
                + " points of "
                + trained.labels().length
                + (trained.labels().length == 1 ? " class." : " classes."));
  }
}
