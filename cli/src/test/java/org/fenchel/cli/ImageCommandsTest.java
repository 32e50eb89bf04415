package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.imaging.DenoiseContract;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.io.internal.NpyWriter;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The image commands as a user meets them, on generated files. */
class ImageCommandsTest {
  @TempDir Path folder;

  private Path save(String name, Tensor pixels) throws IOException {
    ImageFiles.write(Image.of(pixels), folder.resolve(name));
    return folder.resolve(name);
  }

  /** Words in capitals, with an extension, are files in the folder. */
  private Run run(String command) {
    return Run.fenchel(
        Arrays.stream(command.split(" "))
            .map(word -> word.matches("[A-Z]+\\.\\w+") ? folder.resolve(word) : word)
            .toArray());
  }

  @BeforeEach
  void savePicture() throws IOException {
    save("CLEAN.npy", DenoiseContract.picture(48, 40, 1, 0));
  }

  @Test
  void theGreedyBaselineDoesNotSayThatItConverged() throws IOException {
    run("degrade CLEAN.npy BAD.npy --json --keep 0.5 --mask MASK.png").json(0);
    Run run = run("inpaint BAD.npy OUT.npy --mask MASK.png --prior fourier --method greedy");
    assertThat(run.exit()).isZero();
    assertThat(run.out()).containsPattern("(?m)^Done after").doesNotContain("Converged");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--impulse 0.2 | denoise --noise impulse",
        "--photons 30 | denoise --noise poisson",
        "--sigma 0.1 | denoise --bounds 0,1",
        "--sigma 0.1 | denoise --method dual-forward-backward --tol 1e-3",
        "--sigma 0.1 | denoise --method dual-fista",
        "--psf motion:7,30 --sigma 0.005 | deblur --psf motion:7,30 --bounds 0,inf",
        "--keep 0.5 --mask MASK.png | inpaint --mask MASK.png",
        "--keep 0.5 --mask MASK.png | inpaint --mask MASK.png --prior wavelet",
        "--keep 0.5 --mask MASK.png | inpaint --mask MASK.png --prior fourier --gamma 0.1 --rho 1 --lambda 0.001"
      })
  void eachCommandUndoesMuchOfItsDamageAndPlotsIt(String damage, String repair) throws IOException {
    double before =
        run("degrade CLEAN.npy BAD.npy --json " + damage).json(0).get("psnr").asDouble();
    JsonNode json =
        run(repair + " BAD.npy OUT.png --json --reference CLEAN.npy --plot PLOT.svg").json(0);
    assertThat(json.get("psnr").asDouble()).isGreaterThan(before + 6);
    assertThat(Files.readString(folder.resolve("PLOT.svg")))
        .contains("Original", "Before", "After");
    // Three pictures, and the two charts, whose text is drawn as shapes.
    assertThat(Files.readString(folder.resolve("PLOT.svg")))
        .contains("width=\"" + (3 * 373 + 560 + 420 + 6 * 12) + "\"");
  }

  @Test
  void aScanInOtherUnitsIsScaledToFitAPictureAndSaysSo() throws IOException {
    save(
        "BRIGHT.npy",
        Tensor.wrap(
            Arrays.stream(DenoiseContract.picture(48, 40, 1, 0).toDoubleArray())
                .map(pixel -> 900 * pixel)
                .toArray(),
            48,
            40));
    run("degrade BRIGHT.npy K.npy --kspace --keep 0.4 --json").json(0);
    Run run = run("mri K.npy OUT.png --json --reference BRIGHT.npy");
    assertThat(run.json(0).get("nmse").asDouble()).isLessThan(1e-4);
    assertThat(run.err()).contains("divided by its peak");
    assertThat(ImageFiles.read(folder.resolve("OUT.png")).pixels().normInfinity()).isEqualTo(1);
  }

  @Test
  void aStackIsOneVolumeUnlessItsSlicesAreTakenApart() throws IOException {
    double[] slice = DenoiseContract.picture(24, 20, 1, 0).toDoubleArray();
    save(
        "STACK.tif",
        Tensor.wrap(
            IntStream.range(0, 12 * slice.length)
                .mapToDouble(i -> slice[i % slice.length])
                .toArray(),
            12,
            24,
            20));
    run("degrade STACK.tif NOISY.tif --sigma 0.1 --json").json(0);
    List<Double> scores = new ArrayList<>();
    for (String how : List.of("--slices", "--aspect 2", "--aspect 1")) {
      scores.add(
          run("denoise NOISY.tif OUT.tif --lambda 0.07 --json --reference STACK.tif --plot PLOT.png "
                  + how)
              .json(0)
              .get("psnr")
              .asDouble());
    }
    assertThat(scores).isSorted().doesNotHaveDuplicates();
    assertThat(ImageFiles.read(folder.resolve("OUT.tif")).depth()).isEqualTo(12);
    assertThat(run("denoise NOISY.tif OUT.png").exit()).isEqualTo(2);
    assertThat(
            run("deblur STACK.tif OUT.tif --psf gaussian:0.5 --json")
                .json(0)
                .get("method")
                .asText())
        .isEqualTo("admm");
  }

  @Test
  void pixelsThatAreNotANumberAreRefusedExceptByInpainting() throws IOException {
    try (OutputStream out = Files.newOutputStream(folder.resolve("HOLE.npy"))) {
      NpyWriter.start(out, Precision.F64, List.of(2L, 2L))
          .write(new double[] {0.3, 0.3, Double.NaN, 0.3}, 0, 4);
    }
    assertThat(run("denoise HOLE.npy OUT.npy").err()).contains("inpaint");
    run("inpaint HOLE.npy OUT.npy --json").json(0);
    assertThat(ImageFiles.read(folder.resolve("OUT.npy")).pixels().toDoubleArray())
        .containsExactly(new double[] {0.3, 0.3, 0.3, 0.3}, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "denoise --bounds 1,0 | box is empty",
        "denoise --bounds 0 | LO,HI",
        "denoise --noise impulse --method dual-fista | Gaussian",
        "denoise --slices --aspect 2 | no --aspect",
        "deblur | --psf",
        "deblur --psf gauss:2 | no file and no shape",
        "deblur --psf gaussian:1,5 | one number",
        "deblur --psf disk:-1 | radius",
        "deblur --psf motion:5 | LENGTH,DEGREES",
        "inpaint | --mask must say",
        "inpaint --mask CLEAN.npy | Every pixel is missing",
        "inpaint --mask OUT.npy | also an input",
        "inpaint --gamma 1 | douglas-rachford",
        "inpaint --mask CLEAN.npy --prior wavelet --method greedy | --prior fourier",
        "degrade | Name some damage",
        "degrade --keep 0.5 | go together",
        "degrade --keep 2 --mask MASK.png | from 0 to 1",
        "degrade --keep 0.5 --mask MASK.jpg | JPEG",
        "degrade --keep 0.5 --mask OUT.npy | one file"
      })
  void badUsageGetsOneLineAndTouchesNothing(String command, String cause) throws IOException {
    Path out = Files.writeString(folder.resolve("OUT.npy"), "earlier");
    Run run = run(command + " CLEAN.npy OUT.npy");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).startsWith("fenchel: ").contains(cause).hasLineCount(1);
    assertThat(out).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("CLEAN.npy", "OUT.npy");
  }
}
