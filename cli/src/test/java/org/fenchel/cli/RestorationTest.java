package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.Prerequisites;
import org.fenchel.imaging.Degrade;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Deblurring, inpainting and MRI of public photographs, judged by NumPy and beside scikit-image.
 */
class RestorationTest {
  @TempDir Path folder;

  static Stream<String> photographs() {
    return Stream.of("set12_01_cameraman", "set12_02_house", "set12_09_barbara", "set12_10_boat");
  }

  private static Path photograph(String name) {
    return Prerequisites.data("images/" + name + ".png");
  }

  private static double[] peer(Object... arguments) throws Exception {
    Stream<Object> script =
        Stream.of(
            Prerequisites.python("skimage", "python3-skimage"), "src/test/python/restoration.py");
    String printed = Run.peer(Stream.concat(script, Stream.of(arguments)).toArray());
    return Arrays.stream(printed.strip().split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  private Path file(String name) {
    return folder.resolve(name);
  }

  /** Mirroring the borders for them cures the peers' ringing, and makes them close rivals. */
  @Test
  void deblurringCropsBeatsTheBestWienerAndRichardsonLucyOnEachAndMirroredOnAverage()
      throws Exception {
    double leadOverMirrored = 0;
    for (String name : photographs().toList()) {
      double[] theirs = peer("blur", photograph(name), folder);
      JsonNode ours =
          Run.fenchel(
                  "deblur --psf gaussian:2 --json",
                  file("blurred.npy"),
                  file("out.npy"),
                  "--reference",
                  file("crop.npy"))
              .json(0);
      assertThat(ours.get("psnr").asDouble()).as(name).isGreaterThan(theirs[0]);
      assertThat(ours.get("gap").isNull()).isTrue();
      assertThat(ours.get("residual").asDouble()).isLessThanOrEqualTo(1e-4);
      leadOverMirrored += (ours.get("psnr").asDouble() - theirs[1]) / 4;
    }
    assertThat(leadOverMirrored).isGreaterThan(0.3);
  }

  @Test
  void aPeriodicDeconvolutionReportsSciPysObjectiveAndABoundThatHolds() throws Exception {
    peer("blur", photograph("set12_02_house"), folder);
    ImageFiles.write(
        Image.of(
            Tensor.wrap(IntStream.range(0, 90).mapToDouble(i -> 1 + i % 7 * i).toArray(), 9, 10)),
        file("psf.npy"));
    Object[] command = {
      "deblur --boundary periodic --bounds 0,1 --lambda 0.01 --json --psf",
      file("psf.npy"),
      file("blurred.npy"),
      file("out.npy")
    };
    JsonNode loose = Run.fenchel(command).json(0);
    assertThat(loose.get("objective").asDouble())
        .isCloseTo(
            peer("periodic", file("blurred.npy"), file("out.npy"), file("psf.npy"), "0.01")[0],
            withinPercentage(1e-4));
    JsonNode tight =
        Run.fenchel(Stream.concat(Stream.of(command), Stream.of("--tol 1e-4")).toArray()).json(0);
    assertThat(tight.get("objective").asDouble())
        .isBetween(loose.get("lower_bound").asDouble(), loose.get("objective").asDouble());
  }

  @ParameterizedTest
  @MethodSource("photographs")
  void fromAQuarterOfThePixelsTvBeatsDouglasRachfordWhichBeatsGreedy(String name) throws Exception {
    Run.fenchel(
            "degrade --keep 0.25 --json",
            photograph(name),
            file("holes.png"),
            "--mask",
            file("mask.png"))
        .json(0);
    List<Double> scores = new ArrayList<>();
    for (String how :
        List.of(
            "--method greedy --energy 0.35", "--method greedy", "--prior fourier", "--prior tv")) {
      JsonNode json =
          Run.fenchel(
                  "inpaint --json",
                  how,
                  file("holes.png"),
                  file("out.npy"),
                  "--mask",
                  file("mask.png"),
                  "--reference",
                  photograph(name))
              .json(0);
      scores.add(json.get("psnr").asDouble());
      Tensor holes = ImageFiles.read(file("holes.png")).pixels();
      Tensor kept =
          Degrade.erase(
              ImageFiles.read(file("out.npy")).pixels(),
              ImageFiles.readMask(file("mask.png"), holes.shape()),
              true);
      assertThat(kept.squaredDistance(holes)).isZero();
    }
    assertThat(scores.get(2))
        .as("%s", scores)
        .isGreaterThan(Math.max(scores.get(0), scores.get(1)))
        .isLessThan(scores.get(3));
  }

  @Test
  void boundsOnAClippedColourPhotographGiveAGapSoon() throws Exception {
    ImageFiles.write(
        Image.of(ImageFiles.read(photograph("kodim23")).pixels().slice(100, 140)),
        file("strip.npy"));
    Run.fenchel("degrade --psf disk:5 --sigma 0.005 --json", file("strip.npy"), file("blurred.png"))
        .json(0);
    JsonNode json =
        Run.fenchel(
                "deblur --psf disk:5 --bounds 0,1 --max-iter 400 --json",
                file("blurred.png"),
                file("out.npy"))
            .json(0);
    assertThat(json.get("gap").asDouble()).isBetween(0.0, 1e-3);
  }

  @ParameterizedTest
  @CsvSource({"set12_01_cameraman, centred", "set12_02_house, shifted", "set12_10_boat, corner"})
  void mriFromThreeTenthsOfKspaceBeatsZeroFillingByThreeDecibels(String name, String layout)
      throws Exception {
    double zeroFilled = peer("scan", photograph(name), folder, layout)[0];
    Run run =
        Run.fenchel(
            "mri --json --layout",
            layout,
            file("kspace.npy"),
            file("out.npy"),
            "--mask",
            file("mask.npy"),
            "--reference",
            file("clean.npy"));
    JsonNode json = run.json(0);
    assertThat(run.err()).doesNotContain("--layout");
    assertThat(json.get("psnr").asDouble()).isGreaterThan(zeroFilled + 3);
    assertThat(json.get("objective").asDouble())
        .isCloseTo(
            peer("mri", folder, file("out.npy"), layout, json.get("lambda").asText())[0],
            withinPercentage(1e-4));
    String wrong = layout.equals("corner") ? "centred" : "corner";
    assertThat(
            Run.fenchel("mri --max-iter 0 --layout", wrong, file("kspace.npy"), file("out.png"))
                .err())
        .contains("Try --layout");
  }

  @Test
  void withNoWeightEveryPublicFormatComesBackUnchanged() throws Exception {
    List<Path> files;
    try (Stream<Path> all = Files.walk(Prerequisites.data("formats"))) {
      files = all.filter(path -> path.toString().matches(".*\\.(png|jpe?g|tiff?)")).toList();
    }
    assertThat(files).hasSizeGreaterThan(60);
    for (Path input : files) {
      Run.fenchel("denoise --lambda 0 --json", input, file("out.tif")).json(0);
      assertThat(ImageFiles.read(file("out.tif")).pixels().toDoubleArray())
          .as("%s", input)
          .isEqualTo(ImageFiles.read(input).pixels().toDoubleArray());
    }
  }
}
