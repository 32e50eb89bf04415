package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.imaging.Inpaint;
import org.fenchel.imaging.Prior;
import org.fenchel.imaging.Restoration;
import org.fenchel.imaging.TiledRestoration;
import org.fenchel.imaging.internal.tile.MaskedSource;
import org.fenchel.io.InputException;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.image.ImageSource;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;
import org.fenchel.solver.internal.proximal.PrimalDual;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.DouglasRachford;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code fenchel inpaint}. */
@Command(
    name = "inpaint",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Fill in missing pixels.",
      "Minimises a prior among the images that match the known pixels, to a duality gap of 1e-3 by default. With --lambda the known pixels are fitted in least squares instead."
    },
    footer =
        "%nExample:%n  fenchel degrade examples/camera.png holes.png --keep 0.25 --mask mask.png%n  fenchel inpaint holes.png filled.png --mask mask.png --plot compare.png")
public final class InpaintCommand extends RestoreCommand {
  private static final String DOUGLAS_RACHFORD = "douglas-rachford";
  private static final String GREEDY = "greedy";

  @Option(
      names = "--mask",
      paramLabel = "FILE",
      order = 1,
      description = "Non-zero marks a missing pixel. Pixels that are NaN are missing too.")
  @Reads
  private @Nullable Path mask;

  @Option(
      names = "--prior",
      paramLabel = "KIND",
      order = 2,
      description = "tv (default), fourier or wavelet.")
  private @Nullable Prior prior;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 41,
      description =
          "chambolle-pock (default for tv), douglas-rachford (default for the others), or greedy, the baseline for fourier.")
  private String method = "auto";

  @Option(
      names = "--gamma",
      paramLabel = "G",
      order = 42,
      description = "The step of Douglas-Rachford. Default: adapted.")
  private @Nullable Double gamma;

  @Option(
      names = "--rho",
      paramLabel = "R",
      order = 43,
      description = "Its relaxation, between 0 and 2. Default: 1.5.")
  private @Nullable Double rho;

  @Option(
      names = "--energy",
      paramLabel = "SHARE",
      order = 44,
      description = "The share of energy that greedy keeps. Default: the share of known pixels.")
  private @Nullable Double energy;

  private Prior prior() {
    return prior != null ? prior : method.equals(GREEDY) ? Prior.FOURIER : Prior.TV;
  }

  private boolean splits() {
    return method.equals(DOUGLAS_RACHFORD) || (method.equals("auto") && prior() != Prior.TV);
  }

  @Override
  long bytesPerNumber() {
    if (prior() == Prior.TV) {
      return splits() ? 300 : 45;
    }
    return splits() ? 70 : 300;
  }

  @Override
  Optional<String> untiled() {
    if (prior != null && prior != Prior.TV) {
      return Optional.of("--prior " + priorName());
    }
    return splits() || method.equals(GREEDY) ? Optional.of("--method " + method) : Optional.empty();
  }

  private String priorName() {
    return prior().name().toLowerCase(Locale.ROOT);
  }

  @Override
  void checkUsage() {
    SolveOptions.checkMethod(method, PrimalDual.NAME, DOUGLAS_RACHFORD, GREEDY);
    refuseIf(
        (gamma != null || rho != null) && !splits(),
        "--gamma and --rho are for --method douglas-rachford.");
    refuseIf(energy != null && !method.equals(GREEDY), "--energy is for --method greedy.");
    refuseIf(
        method.equals(GREEDY) && (prior() != Prior.FOURIER || lambda != null),
        "--method greedy is for --prior fourier, with no --lambda.");
    refuseIf(
        slices && prior() != Prior.TV,
        "--slices is for --prior tv. The other priors take a stack as one volume.");
  }

  private static void refuseIf(boolean condition, String message) {
    if (condition) {
      throw new IllegalArgumentException(message);
    }
  }

  @Override
  List<Path> otherInputs() {
    return mask == null ? List.of() : List.of(mask);
  }

  @Override
  Posed pose(RestorePlanner planner, Console console) throws IOException {
    ImageSource source = planner.input(ImageSource.openWithHoles(input));
    UnaryOperator<Inpaint> settings = plain -> configure(plain, source.sliceSpacing());
    if (planner.needsTiles(source, () -> TiledRestoration.inpaint(source, null, settings))) {
      ImageSource marks =
          mask == null ? null : planner.keep(ImageSource.openMask(mask, source.extent()));
      StreamedJob job =
          planner.inTiles(
              source,
              new MaskedSource(source, marks),
              given -> TiledRestoration.inpaint(source, marks, given),
              settings);
      // The sample might have no known pixel, and nothing is chosen from it.
      Inpaint onePixel = Inpaint.of(Tensor.wrap(new double[1], 1, 1), new boolean[1]);
      return posed(job, settings.apply(onePixel), job.knownShare());
    }
    Image image = planner.readAll(source);
    Shape shape = image.pixels().shape();
    boolean[] missing = mask == null ? new boolean[shape.size()] : ImageFiles.readMask(mask, shape);
    RestoreJob job = planner.whole(image);
    Inpaint problem = settings.apply(Inpaint.of(image.pixels(), missing)).prior(prior());
    if (splits()) {
      DouglasRachford splitting =
          gamma == null ? new DouglasRachford() : new DouglasRachford().step(gamma);
      problem = problem.using(rho == null ? splitting : splitting.relaxation(rho));
    } else if (prior() != Prior.TV) {
      problem = problem.using(new ChambollePock());
    }
    return posed(job, problem, problem.knownShare());
  }

  private Posed posed(RestoreJob job, Inpaint problem, double known) throws InputException {
    if (known == 1 && mask == null) {
      throw new InputException(input, "no pixel is NaN, so --mask must say which are missing.");
    }
    String name = priorName();
    return new Posed(
        job,
        problem,
        method.equals(GREEDY) ? GREEDY : name + " prior",
        report ->
            report
                .field("lambda", lambda)
                .field("prior", name)
                .field("known", known)
                .line(Numbers.brief(100 * (1 - known), 3) + "% of the pixels were missing."));
  }

  @Override
  Tensor damaged(Restoration<?> problem, Image image) {
    return ((Inpaint) problem).zeroFilled();
  }

  @Override
  Result<Tensor> solve(Restoration<?> problem, Options options) {
    return method.equals(GREEDY) && problem instanceof Inpaint holes
        ? holes.greedy(energy != null ? energy : holes.knownShare(), options)
        : problem.solve(options);
  }
}
