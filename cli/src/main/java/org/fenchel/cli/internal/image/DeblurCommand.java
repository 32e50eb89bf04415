package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.imaging.Boundary;
import org.fenchel.imaging.Deblur;
import org.fenchel.imaging.NoiseLevel;
import org.fenchel.imaging.TiledRestoration;
import org.fenchel.io.image.ImageSource;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code fenchel deblur}. */
@Command(
    name = "deblur",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Undo a known blur by total variation.",
      "Minimises 1/2 |h * u - f|^2 + lambda TV(u), to a residual of 1e-4 by default, or with --bounds to a duality gap of 1e-3. Without --lambda, one is chosen from the noise."
    },
    footer =
        "%nExample:%n  fenchel degrade examples/camera.png blurred.png --psf disk:4 --sigma 0.005%n  fenchel deblur blurred.png sharp.png --psf disk:4 --plot compare.png")
public final class DeblurCommand extends RestoreCommand {
  @Option(
      names = "--psf",
      paramLabel = "PSF",
      order = 1,
      required = true,
      description = "The blur. " + ImageOptionValues.PSF)
  @Reads
  private String psf = "";

  @Option(
      names = "--sigma",
      paramLabel = "S",
      order = 11,
      description =
          "The standard deviation of the noise, from which to choose the weight. Default: estimated.")
  private @Nullable Double sigma;

  @Option(
      names = "--boundary",
      paramLabel = "KIND",
      order = 12,
      description = "What lies outside the frame: unknown (default) or periodic.")
  private Boundary boundary = Boundary.UNKNOWN;

  @Option(
      names = "--bounds",
      paramLabel = "LO,HI",
      order = 13,
      description = "Keep the pixels in this range, such as 0,1.")
  private @Nullable String bounds;

  @Option(names = "--method", paramLabel = "NAME", order = 41, description = "admm (default).")
  private String method = "admm";

  @Override
  long bytesPerNumber() {
    return bounds == null ? 110 : 130;
  }

  /** Slices that are apart can still be solved one by one. */
  @Override
  Optional<String> untiled() {
    return boundary == Boundary.PERIODIC && !slices
        ? Optional.of("--boundary periodic")
        : Optional.empty();
  }

  @Override
  void checkUsage() {
    SolveOptions.checkMethod(method, "admm");
    Arguments.nonNegative("--sigma", sigma == null ? 0 : sigma);
    ImageOptionValues.bounds(bounds);
  }

  @Override
  List<Path> otherInputs() {
    return ImageOptionValues.psfFile(psf);
  }

  @Override
  Posed pose(RestorePlanner planner, Console console) throws IOException {
    Tensor kernel = ImageOptionValues.psf(psf, console);
    ImageSource source = planner.input(ImageSource.open(input));
    double[] range = ImageOptionValues.bounds(bounds);
    UnaryOperator<Deblur> settings =
        plain ->
            configure(plain, source.sliceSpacing()).boundary(boundary).bounds(range[0], range[1]);
    RestoreJob job =
        planner.read(source, given -> TiledRestoration.deblur(source, kernel, given), settings);
    Tensor pixels = job.pixels();
    Deblur problem = settings.apply(Deblur.totalVariation(pixels, kernel));
    boolean estimates = sigma == null && lambda == null;
    Double level = estimates ? Double.valueOf(NoiseLevel.estimate(pixels)) : sigma;
    double weight = (level == null ? problem : problem.sigma(level)).chooseLambda(job.options());
    return new Posed(
        job,
        problem.lambda(weight),
        "lambda " + Numbers.brief(weight, 3),
        weightNotes(weight, level, estimates));
  }
}
