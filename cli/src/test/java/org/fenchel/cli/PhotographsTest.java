package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.fenchel.Prerequisites;
import org.fenchel.imaging.Denoise;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Denoising on public photographs, checked by NumPy and scikit-image and by tighter solves. */
class PhotographsTest {
  @TempDir Path folder;

  static Stream<String> photographs() {
    return Stream.of(
        "set12_01_cameraman",
        "set12_02_house",
        "set12_09_barbara",
        "set12_10_boat",
        "kodim03",
        "kodim23");
  }

  private static Tensor noisy(Tensor clean, double sigma) {
    Random random = new Random(2);
    Tensor noisy =
        Tensor.ofBlocks(
            clean.blocks().stream()
                .map(
                    plane ->
                        Tensor.wrap(
                                random
                                    .doubles(plane.size())
                                    .map(unused -> random.nextGaussian())
                                    .toArray())
                            .reshape(plane.shape()))
                .toList());
    noisy.combine(1, clean, sigma, noisy);
    return noisy;
  }

  @ParameterizedTest
  @MethodSource("photographs")
  void theJsonDescribesTheFileAndItsBoundHolds(String name) throws Exception {
    Path clean = Prerequisites.data("images/" + name + ".png");
    String python = Prerequisites.python("skimage", "python3-skimage");
    Path input = folder.resolve("noisy.npy");
    Path out = folder.resolve("out.npy");
    ImageFiles.write(Image.of(noisy(ImageFiles.read(clean).pixels(), 0.1)), input);
    String norm = name.endsWith("house") || name.endsWith("23") ? "anisotropic" : "isotropic";
    String command = "denoise --json --lambda 0.1 --tv " + norm;
    JsonNode tight = Run.fenchel(command, input, out, "--precision f64 --tol 1e-6").json(0);
    for (String limit : List.of("--max-iter 5", "")) {
      JsonNode json =
          Run.fenchel(command, input, out, "--reference", clean, limit)
              .json(limit.isEmpty() ? 0 : 3);
      assertThat(json.get("lower_bound").asDouble())
          .isLessThanOrEqualTo(tight.get("objective").asDouble());
      String[] expected =
          Run.peer(python, Path.of("src/test/python/score.py"), input, out, clean, "0.1", norm)
              .strip()
              .split(" ");
      List<String> fields = List.of("objective", "psnr", "ssim", "nmse");
      for (int i = 0; i < fields.size(); i++) {
        assertThat(json.get(fields.get(i)).asDouble())
            .as(fields.get(i))
            .isCloseTo(Double.parseDouble(expected[i]), withinPercentage(1e-7));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("photographs")
  void theChosenWeightIsWithinHalfADecibelOfTheBest(String name) throws IOException {
    Tensor clean = ImageFiles.read(Prerequisites.data("images/" + name + ".png")).pixels();
    for (double sigma : new double[] {0.02, 0.05, 0.1, 0.2}) {
      Denoise problem = Denoise.totalVariation(noisy(clean, sigma));
      double chosen = problem.chooseLambda(Options.defaults());
      DoubleUnaryOperator decibels =
          lambda ->
              -10
                  * Math.log10(
                      problem
                          .lambda(lambda)
                          .solve()
                          .solution()
                          .copy(Precision.F64)
                          .squaredDistance(clean));
      double reached = decibels.applyAsDouble(chosen);
      double best = reached;
      // The error has one minimum in the weight, so climb each way until it gets worse.
      for (double ratio : new double[] {1.1, 1 / 1.1}) {
        double next = decibels.applyAsDouble(chosen * ratio);
        for (int step = 2; next > best; step++) {
          best = next;
          next = decibels.applyAsDouble(chosen * Math.pow(ratio, step));
        }
      }
      assertThat(best - reached).as("decibels lost at sigma %s", sigma).isLessThan(0.5);
    }
  }
}
