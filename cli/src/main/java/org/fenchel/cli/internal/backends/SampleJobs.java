package org.fenchel.cli.internal.backends;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fenchel.imaging.Deblur;
import org.fenchel.imaging.Degrade;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.Psf;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmKernel;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.linear.Linear;
import org.fenchel.svm.linear.LinearType;
import org.jspecify.annotations.Nullable;

/**
 * The main jobs on generated data, which is the same on every machine. They are as large as leaves
 * a slow CPU within five minutes for all.
 */
final class SampleJobs {
  private static final int CLASSES = 10;

  /** The points lie near a space of so many dimensions, in which their classes overlap. */
  private static final int LATENT = 16;

  private static final int ROW_ENTRIES = 8;

  private final boolean small;
  private @Nullable Dataset trainingSet;
  private @Nullable SvmModel model;

  /**
   * A job, which makes its data when it is asked for its run.
   *
   * @param tolerance how far two answers may differ, as a share of their largest number
   */
  record Job(String name, double tolerance, Supplier<Function<Options, Answer>> prepare) {}

  /** The numbers to compare, where they were computed, and whether the job ended as it should. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Answer(double[] values, Backend backend, boolean finished) {
    static Answer of(Result<?> result) {
      return new Answer(
          new double[] {result.objective()}, result.backend(), result.status() == Status.CONVERGED);
    }
  }

  SampleJobs(boolean small) {
    this.small = small;
  }

  List<Job> all() {
    int side = small ? 48 : 4096;
    int edge = small ? 16 : 256;
    int points = small ? 600 : 60_000;
    int predicted = small ? 300 : 100_000;
    int rows = small ? 200 : 200_000;
    String width = " x " + features();
    return List.of(
        new Job("denoise " + side + " x " + side, 2e-4, () -> denoising(side, side)),
        new Job(
            "denoise " + edge + " x " + edge + " x " + edge,
            2e-4,
            () -> denoising(edge, edge, edge)),
        new Job("deblur " + side / 2 + " x " + side / 2, 1e-3, () -> deblurring(side / 2)),
        new Job("svm train " + points + width, 2e-3, () -> training(points)),
        new Job("svm predict " + predicted + width, 1e-3, () -> prediction(predicted)),
        new Job("linear train " + points + width, 2e-3, () -> linearTraining(points)),
        new Job("pdhg " + rows + " x " + rows, 1e-3, () -> covering(rows)));
  }

  private int features() {
    return small ? 48 : 784;
  }

  private static Function<Options, Answer> denoising(int... extents) {
    Denoise problem = Denoise.totalVariation(blocks(0.1, extents)).lambda(0.1);
    return options -> Answer.of(problem.solve(options));
  }

  private static Function<Options, Answer> deblurring(int side) {
    Tensor psf = Psf.gaussian(2);
    Tensor blurred = Degrade.gaussianNoise(Degrade.blur(blocks(0, side, side), psf), 0.01, 1);
    Deblur problem = Deblur.totalVariation(blurred, psf).lambda(0.002);
    return options -> Answer.of(problem.solve(options));
  }

  /** Returns flat blocks of many greys, with noise. */
  private static Tensor blocks(double noise, int... extents) {
    int width = extents[extents.length - 1];
    int height = extents[extents.length - 2];
    float[] pixels = new float[Shape.of(extents).size()];
    IntStream.range(0, pixels.length / width)
        .parallel()
        .forEach(
            line -> {
              SplittableRandom random = new SplittableRandom(line);
              int band = line % height / 23 * 37 + line / height / 29 * 11;
              for (int x = 0; x < width; x++) {
                double grey = (band + x / 31 * 53) % 64 / 64.0;
                pixels[line * width + x] = (float) (grey + noise * random.nextGaussian());
              }
            });
    return Tensor.wrap(pixels, extents);
  }

  private Function<Options, Answer> training(int count) {
    Svm problem = Svm.classifier(trainingSet(count)).kernel(SvmKernel.rbf(0.02)).cost(10);
    return options -> {
      // The default cache is far too small for the CPU at this size.
      Svm sized = options.backend() == Backend.CUDA ? problem : problem.cacheMegabytes(1000);
      Result<SvmModel> result = sized.solve(options);
      model = result.solution();
      return Answer.of(result);
    };
  }

  private Function<Options, Answer> prediction(int count) {
    SvmModel trained = Objects.requireNonNull(model);
    Samples samples = points(count, 1_000_000).samples();
    return options -> {
      try (Predictor predictor = trained.predictor(options)) {
        double[] first =
            Arrays.stream(predictor.decisionValues(samples))
                .mapToDouble(values -> values[0])
                .toArray();
        return new Answer(first, predictor.backend(), true);
      }
    };
  }

  private Function<Options, Answer> linearTraining(int count) {
    Linear problem = Linear.of(trainingSet(count)).type(LinearType.LOGISTIC).bias(1);
    return options -> Answer.of(problem.solve(options.tolerance(1e-3)));
  }

  private Dataset trainingSet(int count) {
    if (trainingSet == null) {
      trainingSet = points(count, 0);
    }
    return trainingSet;
  }

  private Dataset points(int count, long seed) {
    int features = features();
    int classes = small ? 2 : CLASSES;
    SplittableRandom fixed = new SplittableRandom(1);
    double[] centres =
        DoubleStream.generate(fixed::nextGaussian).limit((long) classes * LATENT).toArray();
    double[] basis =
        DoubleStream.generate(() -> fixed.nextGaussian() / Math.sqrt(features))
            .limit((long) LATENT * features)
            .toArray();
    float[] values = new float[count * features];
    IntStream.range(0, count)
        .parallel()
        .forEach(
            point -> {
              SplittableRandom random = new SplittableRandom(seed + point);
              double[] row = new double[features];
              for (int k = 0; k < LATENT; k++) {
                double coordinate =
                    0.7 * centres[point % classes * LATENT + k] + random.nextGaussian();
                for (int j = 0; j < features; j++) {
                  row[j] += coordinate * basis[k * features + j];
                }
              }
              for (int j = 0; j < features; j++) {
                values[point * features + j] = (float) (row[j] + 0.5 * (random.nextDouble() - 0.5));
              }
            });
    double[] labels = IntStream.range(0, count).mapToDouble(point -> point % classes).toArray();
    return Dataset.of(Samples.of(Tensor.wrap(values, count, features)), labels);
  }

  /** Returns the least cost at which each row is covered once by some random columns. */
  private static Function<Options, Answer> covering(int size) {
    SplittableRandom random = new SplittableRandom(1);
    int band = size / ROW_ENTRIES;
    int[] columns =
        IntStream.range(0, size * ROW_ENTRIES)
            .map(e -> e % ROW_ENTRIES * band + random.nextInt(band))
            .toArray();
    SparseMatrix a =
        SparseMatrix.wrap(
            size,
            IntStream.rangeClosed(0, size).map(row -> row * ROW_ENTRIES).toArray(),
            columns,
            random.doubles(columns.length, 0.1, 1).toArray());
    double none = Double.POSITIVE_INFINITY;
    Program program =
        Program.minimize(random.doubles(size, 1, 2).toArray())
            .subjectTo(a, ProblemData.filled(size, 1), ProblemData.filled(size, none))
            .within(0, none);
    return options -> Answer.of(program.solve(ProgramMethod.PDHG, options));
  }
}
