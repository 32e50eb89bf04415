package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.imaging.Denoise;
import org.fenchel.imaging.Noise;
import org.fenchel.imaging.NoiseLevel;
import org.fenchel.imaging.TiledRestoration;
import org.fenchel.io.image.ImageSource;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.internal.proximal.PrimalDual;
import org.fenchel.solver.nonsmooth.DualForwardBackward;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code fenchel denoise}. */
@Command(
    name = "denoise",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Remove noise from an image or a stack by total variation.",
      "Minimises 1/2 |u - f|^2 + lambda TV(u), to a duality gap of 1e-4 by default. Without --lambda, one is chosen from the noise. Integer pixels are scaled to 0 to 1."
    },
    footer = "%nExample:%n  fenchel denoise examples/camera-noisy.png clean.png --plot compare.png")
public final class DenoiseCommand extends RestoreCommand {
  private static final String DUAL = "dual-forward-backward";
  private static final String FAST_DUAL = "dual-fista";

  @Option(
      names = "--sigma",
      paramLabel = "S",
      order = 11,
      description =
          "The standard deviation of the noise, from which to choose the weight. Default: estimated.")
  private @Nullable Double sigma;

  @Option(
      names = "--noise",
      paramLabel = "KIND",
      order = 12,
      description = "gaussian (default), impulse or poisson.")
  private Noise noise = Noise.GAUSSIAN;

  @Option(
      names = "--bounds",
      paramLabel = "LO,HI",
      order = 13,
      description = "Keep the pixels in this range, such as 0,1.")
  private @Nullable String bounds;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 41,
      description =
          "chambolle-pock (default); or for Gaussian noise dual-forward-backward, which is Chambolle's dual projection, or dual-fista, its accelerated form.")
  private String method = PrimalDual.NAME;

  private boolean isDual() {
    return method.equals(DUAL) || method.equals(FAST_DUAL);
  }

  @Override
  long bytesPerNumber() {
    return isDual() ? 300 : 36;
  }

  @Override
  Optional<String> untiled() {
    return isDual() ? Optional.of("--method " + method) : Optional.empty();
  }

  @Override
  void checkUsage() {
    SolveOptions.checkMethod(method, PrimalDual.NAME, DUAL, FAST_DUAL);
    if (noise != Noise.GAUSSIAN && isDual()) {
      throw new IllegalArgumentException(
          "The method " + method + " is for Gaussian noise. Use chambolle-pock.");
    }
    if (noise == Noise.IMPULSE && sigma != null) {
      throw new IllegalArgumentException(
          "Impulse noise has no --sigma. Give --lambda, from 0.5 to 1 as a rule.");
    }
    Arguments.nonNegative("--sigma", sigma == null ? 0 : sigma);
    ImageOptionValues.bounds(bounds);
  }

  @Override
  Posed pose(RestorePlanner planner, Console console) throws IOException {
    ImageSource source = planner.input(ImageSource.open(input));
    double[] range = ImageOptionValues.bounds(bounds);
    UnaryOperator<Denoise> settings =
        plain -> configure(plain, source.sliceSpacing()).noise(noise).bounds(range[0], range[1]);
    RestoreJob job =
        planner.read(source, given -> TiledRestoration.denoise(source, given), settings);
    Tensor pixels = job.pixels();
    Denoise problem = settings.apply(Denoise.totalVariation(pixels));
    if (isDual()) {
      problem =
          problem.using(
              method.equals(DUAL)
                  ? new DualForwardBackward()
                  : new DualForwardBackward().accelerated());
    }
    boolean estimates = sigma == null && lambda == null && noise == Noise.GAUSSIAN;
    Double level = estimates ? Double.valueOf(NoiseLevel.estimate(pixels)) : sigma;
    double weight = (level == null ? problem : problem.sigma(level)).chooseLambda(job.options());
    return new Posed(
        job,
        problem.lambda(weight),
        "lambda " + Numbers.brief(weight, 3),
        weightNotes(weight, level, estimates));
  }
}
