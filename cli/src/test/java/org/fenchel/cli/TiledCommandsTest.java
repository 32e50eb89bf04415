package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.fenchel.cli.internal.Failure;
import org.fenchel.cli.internal.Invocation;
import org.fenchel.cli.internal.Outputs;
import org.fenchel.imaging.ImageQuality;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The image commands with a {@code --memory} so small that they work in tiles. */
class TiledCommandsTest {
  @TempDir static Path inputs;
  @TempDir Path folder;

  @BeforeAll
  static void writeInputs() throws IOException {
    for (String name : List.of("a.tif", "a.npy", "a.png")) {
      write(name, 0.1, 1, 96, 112);
    }
    write("clean.npy", 0, 1, 96, 112);
    write("stack.tif", 0.1, 3, 5, 24, 32);
    write("clean-stack.npy", 0, 3, 5, 24, 32);
    boolean[] missing = new boolean[96 * 112];
    for (int i = 0; i < missing.length; i += 3) {
      missing[i] = true;
    }
    ImageFiles.write(Image.ofMask(missing, Shape.of(96, 112)), inputs.resolve("mask.png"));
  }

  /** Writes diagonal bands with uniform noise. */
  private static void write(String name, double noise, int channels, int... extents)
      throws IOException {
    Shape shape = Shape.of(extents);
    int width = extents[extents.length - 1];
    Random random = new Random(1);
    List<Tensor> planes = new ArrayList<>();
    for (int channel = 0; channel < channels; channel++) {
      double[] pixels = new double[shape.size()];
      Arrays.setAll(
          pixels,
          i -> 0.3 + 0.4 * ((i / width + i % width) / 20 % 2) + noise * random.nextDouble(-1, 1));
      planes.add(Tensor.wrap(pixels, extents));
    }
    ImageFiles.write(Image.of(Tensor.ofBlocks(planes)), inputs.resolve(name));
  }

  private Run run(String command) {
    return Run.fenchel(Inputs.command(command, inputs, folder));
  }

  private Tensor read(String name) throws IOException {
    return ImageFiles.read(folder.resolve(name)).pixels().copy(Precision.F64);
  }

  private List<String> written() throws IOException {
    return new BatchFiles(folder).names();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "denoise @a.tif >OUT.tif",
        "denoise @a.npy >OUT.npy --noise impulse",
        "denoise @a.png >OUT.png --lambda 0.1 --bounds 0.35,0.65",
        "denoise @stack.tif >OUT.tif --lambda 0.1 --slices",
        "inpaint @a.tif >OUT.npy --mask @mask.png",
        "inpaint @a.npy >OUT.tif --mask @mask.png --lambda 0.1"
      })
  void tilesAndTheWholeSolveLieWithinEachOthersBounds(String command) throws IOException {
    JsonNode whole = run(command.replace("OUT", "whole") + " --json").json(0);
    JsonNode tiled = run(command.replace("OUT", "tiled") + " --json --memory 128k").json(0);
    assertThat(whole.get("tiles").asInt()).isOne();
    assertThat(tiled.get("tiles").asInt()).isGreaterThan(1);
    assertThat(tiled.fieldNames()).toIterable().containsExactlyElementsOf(whole::fieldNames);
    for (String field : List.of("lambda", "sigma", "known")) {
      assertThat(tiled.get(field)).as(field).isEqualTo(whole.get(field));
    }
    assertThat(tiled.get("objective").asDouble())
        .isGreaterThan(whole.get("lower_bound").asDouble());
    assertThat(tiled.get("lower_bound").asDouble()).isLessThan(whole.get("objective").asDouble());
    assertThat(tiled.get("gap").asDouble())
        .isLessThanOrEqualTo(command.startsWith("inpaint") ? 1e-3 : 1e-4);
    assertThat(written()).hasSize(2);
    Tensor one = read(written().get(0));
    // Total variation alone does not tell where in a hole an edge lies.
    assertThat(one.squaredDistance(read(written().get(1))) / (double) one.size())
        .isLessThan(command.startsWith("inpaint") ? 1e-3 : 1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "a.npy"})
  void deblurringInTilesIsNearTheWholeSolveAndClaimsNoBound(String input) throws IOException {
    String command = "deblur --psf gaussian:0.7 --lambda 0.02 --json @" + input;
    JsonNode whole = run(command + " >whole.npy").json(0);
    Run run = run(command + " >tiled.npy --memory 700k");
    JsonNode tiled = run.json(0);
    assertThat(tiled.get("tiles").asInt()).isGreaterThan(1);
    assertThat(tiled.get("lower_bound").isNull()).isTrue();
    assertThat(run.err()).contains("Nothing is proved of the whole");
    assertThat(tiled.get("objective").asDouble())
        .isCloseTo(whole.get("objective").asDouble(), withinPercentage(0.1));
    assertThat(read("tiled.npy").squaredDistance(read("whole.npy")) / (96 * 112)).isLessThan(1e-6);
  }

  @Test
  void anEstimateOfTheErrorIsCalledAResidual() {
    assertThat(run("deblur --psf gaussian:0.7 --lambda 0.02 @a.npy >whole.npy").out())
        .contains("there is no lower bound, and the residual is ");
  }

  @ParameterizedTest
  @CsvSource({"a.npy, clean.npy", "stack.tif --slices, clean-stack.npy"})
  void theStreamedQualityIsThatOfTheFileWritten(String input, String clean) throws IOException {
    JsonNode json =
        run("denoise --lambda 0.1 --memory 128k --json @"
                + input
                + " >out.npy --reference @"
                + clean)
            .json(0);
    ImageQuality quality =
        ImageQuality.of(read("out.npy"), ImageFiles.read(inputs.resolve(clean)).pixels());
    assertThat(json.get("tiles").asInt()).isGreaterThan(1);
    assertThat(json.get("psnr").asDouble()).isEqualTo(quality.psnr());
    assertThat(json.get("ssim").asDouble()).isEqualTo(quality.ssim());
    assertThat(json.get("nmse").asDouble()).isEqualTo(quality.nmse());
  }

  @Test
  void thePlotShowsTheSameSliceAsThatOfTheWholeSolve() throws IOException {
    String command = "denoise @stack.tif >out.tif --lambda 0 --slices --reference @clean-stack.npy";
    run(command + " --plot >whole.png");
    assertThat(run(command + " --plot >tiled.png --memory 256k").out())
        .contains("Solved in 5 tiles of 32 x 24 pixels, one for each slice.");
    assertThat(leftPart("tiled.png")).isEqualTo(leftPart("whole.png"));
  }

  private int[] leftPart(String name) throws IOException {
    BufferedImage plot = ImageIO.read(folder.resolve(name).toFile());
    return plot.getRGB(0, 0, 1300, plot.getHeight(), null, 0, 1300);
  }

  @Test
  void aTimeLimitStillWritesEveryPixel() throws IOException {
    JsonNode json =
        run("denoise @a.npy >out.npy --lambda 0.1 --memory 128k --time-limit 0 --json").json(3);
    assertThat(json.get("status").asText()).isEqualTo("time_limit");
    assertThat(read("out.npy").squaredDistance(ImageFiles.read(inputs.resolve("a.npy")).pixels()))
        .isLessThan(1e-9);
    assertThat(written()).containsExactly("out.npy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          denoise @a.tif --memory 0                                   | --memory takes a positive size
          denoise @a.tif --memory=-1g                                 | not '-1g'
          denoise @a.tif --memory 12q                                 | not '12q'
          denoise @a.tif --memory 100                                 | --memory leaves the solve too little
          denoise @a.tif --scratch >absent                            | --scratch must name a folder
          denoise @a.tif --memory 128k --reference @stack.tif         | the reference is 32 x 24 x 5 in colour
          denoise @a.tif --memory 128k --method dual-fista            | Give --memory 4m, or leave out --method dual-fista.
          deblur @a.tif --memory 128k --psf disk:1 --boundary periodic | or leave out --boundary periodic.
          deblur @stack.tif --memory 16k --psf disk:1 --boundary periodic --slices | or else --boundary unknown.
          inpaint @a.tif --memory 128k                                | no pixel is NaN
          inpaint @a.tif --memory 128k --mask @mask.png --prior wavelet | --prior wavelet cannot be solved in tiles
          inpaint @a.tif --memory 128k --mask @mask.png --method greedy | --method greedy cannot be solved in tiles
          mri @a.npy --memory 128k                                    | needs about 1 MiB of memory, more than the job may take. Give --memory 1m.
          """)
  void whatCannotWorkIsRefusedAndWritesNothing(String command, String message) throws IOException {
    Run run = run(command + " >out.tif");
    assertThat(run.err()).contains(message);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(written()).isEmpty();
  }

  @Test
  void moreThanTheHeapIsCappedWithAWarning() throws IOException {
    Run run = run("denoise @a.tif >out.tif --lambda 0 --memory 9T --json");
    assertThat(run.json(0).get("tiles").asInt()).isOne();
    assertThat(run.err()).contains("--memory 9T is more than the heap allows");
  }

  @Test
  void aJobClaimsItsMemoryOnlyIfItCanKeepToIt() {
    assertThat(claim("denoise @a.tif >b.tif --memory 1.5KiB")).isEqualTo(1536);
    assertThat(claim("denoise @a.png >b.tif --memory 1g")).isEqualTo(36 * 96 * 112);
    assertThat(claim("inpaint @a.png >b.tif --memory 1k --prior fourier")).isEqualTo(70 * 96 * 112);
  }

  private long claim(String command) {
    try (Invocation job = Invocation.parse(Run.words(Inputs.command(command, inputs, folder)))) {
      return job.memory().problemBytes();
    }
  }

  @Test
  void oneDiskMustHoldTheOutputAndTheScratchFileTogether() throws IOException {
    Path output = folder.resolve("out.tif");
    long most = folder.toFile().getUsableSpace() / 3 * 2;
    Outputs.checkRoom(output, most, folder, 1);
    Outputs.checkRoom(output, 1, folder, most);
    assertThatThrownBy(() -> Outputs.checkRoom(output, most, folder, most))
        .hasMessageContainingAll(2 * most + " bytes", "--scratch");
    assertThatThrownBy(() -> Outputs.checkRoom(output, 2 * most))
        .hasMessageContainingAll(output.toString(), "too full")
        .satisfies(thrown -> assertThat(Failure.of(thrown).exit()).isOne());
    assertThat(written()).isEmpty();
  }
}
