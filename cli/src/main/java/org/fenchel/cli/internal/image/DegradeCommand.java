package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fenchel.cli.internal.Action;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.Writes;
import org.fenchel.imaging.Degrade;
import org.fenchel.imaging.ImageQuality;
import org.fenchel.io.InputException;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.image.ImageFormat;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command {@code fenchel degrade}. */
@Command(
    name = "degrade",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Damage an image, to try the other commands on it.",
      "Blurs it, adds noise and drops pixels, in that order. The same seed gives the same damage."
    },
    footer =
        "%nExample:%n  fenchel degrade examples/camera.png blurred.png --psf gaussian:2 --sigma 0.01")
public final class DegradeCommand implements Action {
  @Parameters(
      index = "0",
      paramLabel = "IN",
      description = "A PNG, JPEG, TIFF or .npy file, or a folder of them.")
  @Reads
  private Path input = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "The result. .npy is neither rounded nor clipped. Or a folder.")
  @Writes
  private Path output = Path.of("");

  @Option(
      names = "--psf",
      paramLabel = "PSF",
      order = 1,
      description = "Blur. " + ImageOptionValues.PSF)
  @Reads
  private @Nullable String psf;

  @Option(
      names = "--photons",
      paramLabel = "N",
      order = 2,
      description = "Add the Poisson noise of N photons in a white pixel.")
  private @Nullable Double photons;

  @Option(
      names = "--sigma",
      paramLabel = "S",
      order = 3,
      description = "Add Gaussian noise of this standard deviation, where white is 1.")
  private @Nullable Double sigma;

  @Option(
      names = "--impulse",
      paramLabel = "SHARE",
      order = 4,
      description = "Turn this share of the samples black or white.")
  private @Nullable Double impulse;

  @Option(
      names = "--keep",
      paramLabel = "FRACTION",
      order = 5,
      description = "Keep this share of the pixels, and set the rest to zero.")
  private @Nullable Double keep;

  @Option(
      names = "--mask",
      paramLabel = "FILE",
      order = 6,
      description = "Write the mask of --keep here, as inpaint or mri takes it.")
  @Writes
  private @Nullable Path mask;

  @Option(
      names = "--kspace",
      order = 7,
      description =
          "Write the image's k-space as .npy, for mri. --sigma and --keep then apply to that.")
  private boolean kspace;

  @Option(names = "--seed", paramLabel = "N", order = 8, description = "Default: 0.")
  private long seed;

  @Mixin private FolderOptions folder = new FolderOptions();

  @Option(names = "--json", order = 70, description = "Print one JSON object and nothing else.")
  private boolean json;

  @Option(names = "--quiet", order = 71, description = "Print no summary.")
  private boolean quiet;

  @Option(names = "--help", usageHelp = true, order = 72, description = "Show this help.")
  boolean help;

  @Override
  public long memory(InputEstimate size) {
    return (psf != null || kspace ? 180 : 32) * size.numbers();
  }

  @Override
  public int run(Console console) throws IOException {
    checkUsage();
    Image clean = ImageFiles.read(input);
    console.warn(clean.warnings());
    Shape shape = clean.pixels().shape();
    Tensor damaged =
        psf == null
            ? clean.pixels()
            : Degrade.blur(clean.pixels(), ImageOptionValues.psf(psf, console));
    damaged = photons == null ? damaged : Degrade.poissonNoise(damaged, photons, seed);
    damaged = kspace ? Degrade.kspace(damaged) : damaged;
    damaged = sigma == null ? damaged : Degrade.gaussianNoise(damaged, sigma, seed);
    damaged = impulse == null ? damaged : Degrade.impulseNoise(damaged, impulse, seed);
    try (Outputs outputs = new Outputs(console)) {
      if (keep != null) {
        boolean[] flags =
            kspace
                ? Degrade.kspaceSamples(shape, keep, seed)
                : Degrade.missingPixels(shape, keep, seed);
        damaged = Degrade.erase(damaged, flags, !kspace);
        if (mask != null) {
          console.warn(ImageFiles.write(Image.ofMask(flags, shape), outputs.create(mask)));
        }
      }
      if (kspace) {
        ImageFiles.writeComplex(damaged, outputs.create(output));
      } else {
        console.warn(ImageFiles.write(clean.withPixels(damaged), outputs.create(output)));
      }
      outputs.commit();
    }
    Double psnr = kspace ? null : Double.valueOf(ImageQuality.of(damaged, clean.pixels()).psnr());
    Report report = new Report().field("seed", seed).field("psnr", psnr);
    if (!quiet) {
      report.line(
          "Wrote "
              + output
              + (psnr == null
                  ? "."
                  : ", at a PSNR of " + Numbers.brief(psnr, 4) + " dB before rounding."));
    }
    report.print(console, json);
    return ExitCode.SUCCESS;
  }

  @Override
  public void checkAsJob() {
    folder.checkAbsent();
    if (psf == null
        && photons == null
        && sigma == null
        && impulse == null
        && keep == null
        && !kspace) {
      throw new IllegalArgumentException(
          "Name some damage: --sigma, --psf, --keep, --impulse, --photons or --kspace.");
    }
    if (keep == null ? mask != null : mask == null && !kspace) {
      throw new IllegalArgumentException(
          "--keep and --mask go together: the mask records which pixels were dropped.");
    }
  }

  private void checkUsage() throws IOException {
    checkAsJob();
    if (kspace && (impulse != null || ImageFormat.of(output) != ImageFormat.NPY)) {
      throw new IllegalArgumentException(
          "--kspace writes a complex .npy file, and takes no --impulse.");
    }
    List<Path> inputs = new ArrayList<>(psf == null ? List.of() : ImageOptionValues.psfFile(psf));
    inputs.add(input);
    Outputs.check(inputs, output, Optional.empty());
    ImageFormat.of(output);
    if (mask != null) {
      Outputs.checkSecond(inputs, output, mask, "mask");
      if (ImageFormat.of(mask) == ImageFormat.JPEG) {
        throw new InputException(mask, "JPEG would smudge the mask. Use PNG, TIFF or .npy.");
      }
    }
  }
}
