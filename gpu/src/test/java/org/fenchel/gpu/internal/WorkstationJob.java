package org.fenchel.gpu.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fenchel.imaging.Deblur;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.Psf;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.DeviceProperties;
import org.fenchel.kernel.internal.backend.KernelLaunch;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;

/**
 * A child's main class, which runs jobs under {@code auto} at their real sizes for a few
 * iterations. For each it prints where it ran, and then the kernels that do a tenth of its work.
 */
final class WorkstationJob {
  private static final Options BRIEF =
      Options.defaults().stopRule(history -> List.of()).maxIterations(6);

  private WorkstationJob() {}

  public static void main(String[] jobs) throws IOException {
    for (String job : jobs) {
      List<KernelLaunch> launches = new ArrayList<>();
      Cost.observe(launches::add, () -> System.out.println(job + " on " + run(job)));
      if (!launches.isEmpty()) {
        report(launches, Router.installed().provider(Backend.CUDA).devices().get(0));
      }
    }
    boolean loaded = Files.readString(Path.of("/proc/self/maps")).contains("libcuda");
    if (loaded) {
      System.load(StandIn.FOLDER.resolve("libcuda.so.1").toString());
    }
    System.out.println(loaded ? "contexts " + StandIn.contexts() : "CUDA was not loaded");
  }

  private static void report(List<KernelLaunch> launches, DeviceProperties gpu) {
    Map<String, Double> work = new TreeMap<>();
    launches.forEach(
        launch ->
            work.merge(
                launch.kernel() + "_" + launch.precision(), launch.leastSeconds(gpu), Double::sum));
    double all = work.values().stream().mapToDouble(Double::doubleValue).sum();
    work.forEach(
        (kernel, seconds) -> {
          if (seconds >= all / 10) {
            System.out.println("main kernel " + kernel);
          }
        });
  }

  private static Backend run(String job) {
    return switch (job) {
      case "small-denoise" ->
          Denoise.totalVariation(noise(256, 256)).lambda(0.1).solve(BRIEF).backend();
      case "small-svm" -> Svm.classifier(points(270, 13, 2)).solve().backend();
      case "denoise" ->
          Denoise.totalVariation(noise(512, 512, 512)).lambda(0.1).solve(BRIEF).backend();
      case "deblur" ->
          Deblur.totalVariation(noise(4096, 4096), Psf.gaussian(2))
              .lambda(0.01)
              .solve(BRIEF)
              .backend();
      case "train" -> Svm.classifier(points(60_000, 784, 10)).solve(BRIEF).backend();
      case "predict" -> predict();
      case "linear" ->
          Linear.of(points(60_000, 784, 10))
              .type(LinearType.LOGISTIC)
              .solve(BRIEF.backend(Backend.CUDA))
              .backend();
      case "certificate" -> certify();
      default -> transform(job);
    };
  }

  private static Backend predict() {
    int vectors = 20_000;
    int[] starts = IntStream.rangeClosed(0, vectors).map(v -> 784 * v).toArray();
    int[] columns = IntStream.range(0, 784 * vectors).map(e -> 1 + e % 784).toArray();
    SvmModel model =
        SvmModel.classifier(
            SvmKernel.rbf(0.01),
            IntStream.range(0, 10).toArray(),
            IntStream.range(0, 10).map(c -> vectors / 10).toArray(),
            SparseMatrix.wrap(785, starts, columns, noise(vectors, 784).toDoubleArray()),
            new double[vectors][9],
            new double[45]);
    try (Predictor predictor = model.predictor(Options.defaults())) {
      predictor.predict(Samples.of(noise(200_000, 784)));
      return predictor.backend();
    }
  }

  /** The exact scores of 50,000 support vectors. */
  private static Backend certify() {
    try (Workspace workspace = StandIn.open(0)) {
      int count = 50_000;
      Points points =
          new Points(
              workspace.zeros(Shape.of(count, 784), Precision.F64),
              workspace.zeros(Shape.of(count), Precision.F64));
      Gram gram =
          workspace
              .kernels()
              .gram(new KernelFormula(KernelFormula.Kind.RBF, 1, 0, 0), points, points, workspace);
      Indices all = workspace.indices(count);
      gram.selectColumns(all);
      gram.multiply(all, new double[count], workspace.zeros(Shape.of(1, count), Precision.F64));
      return workspace.backend();
    }
  }

  /** Takes a 4096² transform there and back, such as "real f32". */
  private static Backend transform(String kind) {
    Precision precision = kind.endsWith("f32") ? Precision.F32 : Precision.F64;
    Shape shape = Shape.of(4096, 4096);
    try (Workspace workspace = StandIn.open(0)) {
      boolean real = kind.startsWith("real");
      Fourier plan =
          real
              ? Fourier.real(shape, precision, workspace)
              : Fourier.complex(shape, precision, workspace);
      Tensor x = real ? workspace.zeros(shape, precision) : plan.newSpectrum();
      Tensor spectrum = plan.newSpectrum();
      plan.forward(x, spectrum);
      plan.inverse(spectrum, 1, x);
      return workspace.backend();
    }
  }

  private static Dataset points(int count, int features, int classes) {
    return Dataset.of(
        Samples.of(noise(count, features)),
        IntStream.range(0, count).mapToDouble(i -> i % classes).toArray());
  }

  private static Tensor noise(int... extents) {
    SplittableRandom random = new SplittableRandom(1);
    float[] values = new float[Shape.of(extents).size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextFloat();
    }
    return Tensor.wrap(values, extents);
  }
}
