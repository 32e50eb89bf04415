package org.fenchel.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.fenchel.cli.internal.plot.ConvergencePanel;
import org.fenchel.cli.internal.plot.Figure;
import org.fenchel.cli.internal.plot.ImagePanel;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.ImageQuality;
import org.fenchel.imaging.NoiseLevel;
import org.fenchel.imaging.TvNorm;
import org.fenchel.io.InputException;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.image.ImageFormat;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;
import org.fenchel.solver.internal.PrimalDual;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "denoise",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Remove noise from an image by total variation.",
      "Minimises 1/2 |u - f|^2 + lambda TV(u), to a duality gap of 1e-4 by default. Integer pixels are scaled to 0 to 1."
    },
    footer = "%nExample:%n  fenchel denoise examples/camera-noisy.png clean.png --plot compare.png")
final class DenoiseCommand implements Commands.Action {
  private enum Channels {
    SHARED,
    SEPARATE
  }

  @Parameters(index = "0", paramLabel = "IN", description = "A PNG, JPEG, TIFF or .npy image.")
  private Path input = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "The result, in the format of its extension. .npy is not rounded.")
  private Path output = Path.of("");

  @Option(
      names = "--lambda",
      paramLabel = "L",
      order = 1,
      description = "The weight of total variation. Default: chosen from the noise.")
  private @Nullable Double lambda;

  @Option(
      names = "--sigma",
      paramLabel = "S",
      order = 2,
      description =
          "The standard deviation of the noise, from which to choose the weight. Default: estimated.")
  private @Nullable Double sigma;

  @Option(
      names = "--tv",
      paramLabel = "NORM",
      order = 3,
      description = "isotropic (default) or anisotropic.")
  private TvNorm norm = TvNorm.ISOTROPIC;

  @Option(
      names = "--channels",
      paramLabel = "HOW",
      order = 4,
      description = "shared (default: one norm per pixel) or separate.")
  private Channels channels = Channels.SHARED;

  @Option(names = "--noise", paramLabel = "KIND", order = 5, description = "gaussian (default).")
  private String noise = "gaussian";

  @Option(
      names = "--reference",
      paramLabel = "CLEAN",
      order = 6,
      description = "Report PSNR, SSIM and NMSE against this image.")
  private @Nullable Path reference;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 7,
      description = "chambolle-pock (default).")
  private String method = PrimalDual.NAME;

  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private SolveOptions solving = new SolveOptions();

  @Override
  public int run(Console console) throws IOException {
    Options options = solving.applyTo(engine.options(), console);
    checkUsage();
    Image noisy = ImageFiles.read(input);
    ImageFiles.checkWritable(noisy, output);
    Optional<Image> clean = readReference(noisy);
    console.warn(noisy.warnings());

    Denoise problem = Denoise.totalVariation(noisy.pixels()).norm(norm);
    problem = channels == Channels.SEPARATE ? problem.separateChannels() : problem;
    Double level =
        sigma != null || lambda != null
            ? sigma
            : Double.valueOf(NoiseLevel.estimate(noisy.pixels()));
    problem = level == null ? problem : problem.sigma(level);
    double weight = lambda != null ? lambda : problem.chooseLambda(options);
    Goal goal = new Goal(true, options.tolerance().orElse(Denoise.DEFAULT_TOLERANCE));
    Result<Tensor> result;
    console.interruption().beginSolve();
    try (Progress progress = new Progress(console, engine.quiet(), goal)) {
      result = problem.lambda(weight).solve(options.progress(progress));
    }

    Report report = Report.of(result).field("lambda", weight).field("sigma", level);
    if (lambda == null && level != null) {
      report.line(
          "Chose lambda "
              + Numbers.brief(weight, 3)
              + " for "
              + (sigma == null ? "an estimated" : "a")
              + " noise level of "
              + Numbers.brief(level, 3)
              + ".");
    }
    report.line(Verdict.summary(result));
    if (result.status() != Status.DIVERGED) {
      if (clean.isPresent()) {
        addQuality(report, ImageQuality.of(result.solution(), clean.get().pixels()));
      }
      write(noisy, result, weight, goal, console);
    }
    report.print(console, engine.json());
    return Verdict.conclude(result, goal, "image", console);
  }

  private void checkUsage() throws IOException {
    SolveOptions.checkMethod(method, PrimalDual.NAME);
    if (!noise.equalsIgnoreCase("gaussian")) {
      throw new IllegalArgumentException(
          "There is no model for '" + noise + "' noise. Use gaussian.");
    }
    Arguments.nonNegative("--lambda", lambda == null ? 0 : lambda);
    Arguments.nonNegative("--sigma", sigma == null ? 0 : sigma);
    Outputs.check(
        reference == null ? List.of(input) : List.of(input, reference), output, solving.plot());
    ImageFormat.of(output);
  }

  private Optional<Image> readReference(Image noisy) throws IOException {
    if (reference == null) {
      return Optional.empty();
    }
    Image clean = ImageFiles.read(reference);
    if (!size(clean).equals(size(noisy))) {
      throw new InputException(
          reference, "the reference is " + size(clean) + ", but the image is " + size(noisy) + ".");
    }
    return Optional.of(clean);
  }

  private static String size(Image image) {
    return image.width()
        + " x "
        + image.height()
        + (image.channels() == 1 ? " in grey" : " in colour");
  }

  private static void addQuality(Report report, ImageQuality quality) {
    report
        .field("psnr", quality.psnr())
        .field("ssim", quality.ssim())
        .field("nmse", quality.nmse());
    report.line(
        "Against the reference: PSNR "
            + Numbers.brief(quality.psnr(), 4)
            + " dB, SSIM "
            + Numbers.brief(quality.ssim(), 4)
            + ", NMSE "
            + Numbers.brief(quality.nmse(), 3)
            + ".");
  }

  private void write(Image noisy, Result<Tensor> result, double weight, Goal goal, Console console)
      throws IOException {
    try (Outputs outputs = new Outputs(console)) {
      console.warn(ImageFiles.write(noisy.withPixels(result.solution()), outputs.create(output)));
      if (solving.plot().isPresent()) {
        new Figure(
                new ImagePanel("Before: " + input.getFileName(), noisy.pixels(), noisy.pixels()),
                new ImagePanel(
                    "After: lambda " + Numbers.brief(weight, 3), result.solution(), noisy.pixels()),
                new ConvergencePanel(result.history(), goal))
            .write(outputs.create(solving.plot().get()));
      }
      outputs.commit();
    }
  }
}
