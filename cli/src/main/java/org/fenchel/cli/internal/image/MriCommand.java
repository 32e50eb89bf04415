package org.fenchel.cli.internal.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.InputEstimate;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.cli.internal.Reads;
import org.fenchel.cli.internal.SolveOptions;
import org.fenchel.imaging.KspaceLayout;
import org.fenchel.imaging.Mri;
import org.fenchel.imaging.Restoration;
import org.fenchel.imaging.internal.FourierAdmm;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.image.ImageFormat;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.internal.proximal.PrimalDual;
import org.fenchel.solver.splitting.ChambollePock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code fenchel mri}. */
@Command(
    name = "mri",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Reconstruct an image from undersampled k-space by total variation.",
      "IN is a complex .npy array. Minimises 1/2 |M(F u - k)|^2 + lambda TV(u) for the unitary Fourier transform F, to a residual of 1e-4 by default. An .npy result is complex; other formats hold the magnitude."
    },
    footer =
        "%nExample:%n  fenchel degrade examples/camera.png kspace.npy --kspace --keep 0.3%n  fenchel mri kspace.npy scan.png --plot compare.png")
public final class MriCommand extends RestoreCommand {
  /** A picture whose peak is this many times off white would come out black or burnt. */
  private static final double OFF_SCALE = 1.5;

  @Option(
      names = "--mask",
      paramLabel = "FILE",
      order = 1,
      description = "Non-zero marks a measured sample. Default: the samples that are not zero.")
  @Reads
  private @Nullable Path mask;

  @Option(
      names = "--layout",
      paramLabel = "KIND",
      order = 2,
      description =
          "centred (default): fftshift(fft2(ifftshift(u))); shifted: fftshift(fft2(u)); corner: fft2(u).")
  private KspaceLayout layout = KspaceLayout.CENTRED;

  @Option(names = "--magnitude", order = 3, description = "Write the magnitude to .npy too.")
  private boolean magnitude;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 41,
      description = "admm (default), or chambolle-pock, which is several times slower.")
  private String method = FourierAdmm.NAME;

  @Override
  long bytesPerNumber() {
    return method.equals(PrimalDual.NAME) ? 300 : 45;
  }

  @Override
  Optional<String> untiled() {
    return Optional.of("k-space");
  }

  @Override
  void checkUsage() {
    SolveOptions.checkMethod(method, FourierAdmm.NAME, PrimalDual.NAME);
  }

  @Override
  List<Path> otherInputs() {
    return mask == null ? List.of() : List.of(mask);
  }

  @Override
  Posed pose(RestorePlanner planner, Console console) throws IOException {
    // The header tells the size before the samples take any memory, unless the input is a pipe.
    planner.checkFits(InputEstimate.of(input).numbers());
    Tensor kspace = ImageFiles.readComplex(input);
    planner.checkFits(kspace.size());
    // The real part stands for the result, which has its size.
    Image like = Image.of(kspace.blocks().get(0));
    ImageFiles.checkWritable(like, output);
    Outputs.checkRoom(output, (long) leastPixelBytes() * kspace.shape().size());
    Mri scan =
        (mask == null
                ? Mri.totalVariation(kspace)
                : Mri.totalVariation(kspace, ImageFiles.readMask(mask, kspace.shape())))
            .layout(layout);
    RestoreJob job = planner.whole(like);
    if (!scan.fitsLayout()) {
      console.warn(
          List.of(
              "The strongest sample is far from the zero frequency. Try --layout "
                  + (layout == KspaceLayout.CORNER ? "centred." : "corner.")));
    }

    Mri problem =
        configure(
            method.equals(PrimalDual.NAME) ? scan.using(new ChambollePock()) : scan,
            OptionalDouble.empty());
    double weight = problem.chooseLambda(job.options());
    return new Posed(
        job,
        problem.lambda(weight),
        "lambda " + Numbers.brief(weight, 3),
        weightNotes(weight, null, false));
  }

  private int leastPixelBytes() throws InputException {
    return switch (ImageFormat.of(output)) {
      case NPY -> magnitude ? Double.BYTES : 2 * Float.BYTES;
      case TIFF -> Float.BYTES;
      case PNG, JPEG -> 1;
    };
  }

  @Override
  Tensor damaged(Restoration<?> problem, Image like) {
    return visible(((Mri) problem).zeroFilled());
  }

  @Override
  Tensor visible(Tensor solution) {
    return Mri.magnitude(solution);
  }

  @Override
  List<String> write(Image like, Tensor solution, Supplier<Tensor> moduli, OutputFile file)
      throws IOException {
    ImageFormat format = ImageFormat.of(file.path());
    if (format == ImageFormat.NPY && !magnitude) {
      ImageFiles.writeComplex(solution, file);
      return List.of();
    }
    Tensor picture = format == ImageFormat.TIFF ? moduli.get().copy(Precision.F32) : moduli.get();
    double peak = picture.normInfinity();
    List<String> warnings = new ArrayList<>();
    if ((format == ImageFormat.PNG || format == ImageFormat.JPEG)
        && peak > 0
        && (peak > OFF_SCALE || peak < 0.1 / OFF_SCALE)) {
      // A plot may still show the magnitude at its own scale.
      picture = picture.copy(Precision.F64);
      picture.scale(1 / peak, picture);
      warnings.add(
          "The magnitude was divided by its peak, "
              + Numbers.brief(peak, 4)
              + ", to fit the format. TIFF and .npy keep the scale.");
    }
    warnings.addAll(ImageFiles.write(Image.of(picture), file));
    return warnings;
  }
}
