package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.fenchel.Prerequisites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** The names, fields and exit codes that scripts rely on. */
class ContractTest {
  @TempDir Path folder;

  @Test
  void denoisingTheExampleRunsOnSimdAndImprovesIt() throws IOException {
    Path out = folder.resolve("clean.png");
    Run run =
        Run.fenchel(
            "denoise", Run.NOISY, out, "--json --reference", Run.EXAMPLES.resolve("camera.png"));
    JsonNode json = run.json(0);
    assertThat(json.fieldNames())
        .toIterable()
        .contains(
            "status",
            "objective",
            "lower_bound",
            "gap",
            "iterations",
            "solve_seconds",
            "method",
            "backend",
            "precision",
            "lambda",
            "psnr",
            "ssim",
            "nmse");
    assertThat(List.of("status", "backend", "precision"))
        .map(field -> json.get(field).asText())
        .containsExactly("converged", "simd", "f32");
    assertThat(json.get("gap").asDouble()).isLessThanOrEqualTo(1e-4);
    // The noisy picture has 20.4 dB.
    assertThat(json.get("psnr").asDouble()).isGreaterThan(28);
    assertThat(ImageIO.read(out.toFile()).getWidth()).isEqualTo(512);
    assertThat(run.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--max-iter 5, iteration_limit, iteration limit (5)",
    "--time-limit 0, time_limit, time limit (0 s)"
  })
  void stoppingEarlyExitsThreeAndWritesThePointReached(String limit, String status, String message)
      throws IOException {
    for (Object[] command :
        new Object[][] {{"denoise --lambda 0.1", Run.NOISY}, {"svm train", Run.DIGITS}}) {
      Path out = folder.resolve("out.npy");
      Files.deleteIfExists(out);
      Run run = Run.fenchel(command[0], command[1], out, "--json", limit);
      assertThat(run.json(3).get("status").asText()).isEqualTo(status);
      assertThat(run.err()).contains(message, "Wrote the");
      assertThat(out).isNotEmptyFile();
    }
  }

  @Test
  void trainingAndPredictingTheDigits() throws IOException {
    Path model = folder.resolve("digits.model");
    Path out = folder.resolve("digits.out");
    assertThat(Run.fenchel("svm train -q -h 0 -b 0 -n 0.5 -p 0.1 -c 10 -g 0.1", Run.DIGITS, model))
        .isEqualTo(new Run(0, "", ""));
    Path test = Run.EXAMPLES.resolve("digits.test");
    assertThat(Run.fenchel("svm predict", test, model, out).out())
        .matches("Accuracy = 9[\\d.]+% \\(\\d+/597\\) \\(classification\\)\\R");
    List<String> predicted = Files.readAllLines(out);
    List<String> lines = Files.readAllLines(test);
    long right =
        IntStream.range(0, 597)
            .filter(i -> lines.get(i).startsWith(predicted.get(i) + " "))
            .count();
    assertThat(
            Run.fenchel("svm predict --json", test, model, out).json(0).get("accuracy").asDouble())
        .isEqualTo(right / 597.0);
  }

  @Test
  void theSigmoidKernelHasNoBound() throws IOException {
    JsonNode json =
        Run.fenchel("svm train --json -t 3 -r -1", Run.DIGITS, folder.resolve("model")).json(0);
    assertThat(json.get("lower_bound").isNull() && json.get("gap").isNull()).isTrue();
    assertThat(json.get("kkt_violation").asDouble()).isLessThanOrEqualTo(1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "denoise absent.png OUT | absent.png: no such file",
        "denoise CUT OUT | cut.png",
        "denoise IMAGE OUT --lambda -1 | --lambda must be zero or more",
        "denoise IMAGE OUT --lambda NaN | not a finite number",
        "denoise IMAGE OUT --lambda 0,1 | not a finite number",
        "denoise IMAGE OUT --lamda 1 | Did you mean --lambda?",
        "denoise IMAGE OUT --threads 0 | threads",
        "denoise IMAGE OUT --tol -1 | tolerance",
        "denoise IMAGE OUT --method newton | chambolle-pock",
        "denoise IMAGE OUT --backend cuda --device 99 | cuda back end is not available",
        "denoise IMAGE OUT --plot x.pdf | .png or .svg",
        "denoise IMAGE OUT --plot OUT | one file",
        "denoise IMAGE OUT --plot absent/x.png | folder does not exist",
        "denoise OUT OUT | also an input",
        "denoise IMAGE | OUT",
        "svm train BAD OUT | bad.txt, line 2",
        "svm train -c -1 DATA OUT | -c must be more than zero",
        "svm train -t 9 DATA OUT | -t is from 0 to 4, not 9",
        "svm train -s 2 -b 1 DATA OUT | no probability estimates",
        "svm train -s 1 -n 1 DATA OUT | is infeasible",
        "svm train -w1 -2 DATA OUT | A class weight is",
        "svm train -t 4 DATA OUT | must begin with 0:N",
        "svm train -v 1 DATA OUT | at least 2 folds",
        "svm train --lambda 1 -t 2 DATA OUT | textbook SVM is linear",
        "svm tune -log2c 1,5,-1 DATA OUT | BEGIN,END,STEP",
        "svm tune -c 1,x DATA OUT | numbers with commas",
        "svm train IMAGE OUT | neither text nor",
        "svm predict DATA DATA OUT | Is this a model file?"
      })
  void badInputGetsOneLineAndTouchesNothing(String command, String cause) throws IOException {
    Path out = Files.writeString(folder.resolve("out.png"), "earlier");
    Map<String, Object> files =
        Map.of(
            "OUT",
            out,
            "IMAGE",
            Run.NOISY,
            "DATA",
            Run.DIGITS,
            "CUT",
            Files.write(
                folder.resolve("cut.png"), Arrays.copyOf(Files.readAllBytes(Run.NOISY), 9000)),
            "BAD",
            Files.writeString(folder.resolve("bad.txt"), "1 1:1\n2 1:nan\n"));
    Run run =
        Run.fenchel(
            Arrays.stream(command.split(" "))
                .map(word -> files.getOrDefault(word, word))
                .toArray());
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("fenchel: ").contains(cause).hasLineCount(1);
    assertThat(out).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("out.png", "cut.png", "bad.txt");
  }

  @Test
  void aFullDiskIsOurFault() {
    Prerequisites.require(Files.exists(Path.of("/dev/full")), "there is no /dev/full");
    Run run = Run.fenchel("svm train", Run.DIGITS, "/dev/full");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).contains("writing failed").hasLineCount(1);
  }

  @Test
  void theLocaleChangesNothing() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      Run run =
          Run.fenchel(
              "denoise --sigma 0.1 --tv isotropic --backend simd",
              Run.NOISY,
              folder.resolve("out.TIF"));
      assertThat(run.out()).as(run.err()).contains("noise level of 0.1.", "on simd");
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void plotsAreValidAndAFilesNameStaysText() throws Exception {
    Path input = Files.copy(Run.NOISY, folder.resolve("<b>&e.png"));
    Path svg = folder.resolve("plot.svg");
    Run run = Run.fenchel("denoise --lambda 0.1", input, folder.resolve("out.npy"), "--plot", svg);
    Prerequisites.require(!run.err().contains("cannot draw text"), "no font is installed");
    DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultInstance();
    parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    Document drawing = parsers.newDocumentBuilder().parse(svg.toFile());
    assertThat(drawing.getDocumentElement().getTextContent()).contains("Before: <b>&e.png");
    assertThat(drawing.getElementsByTagName("image").getLength()).isEqualTo(2);
    Path png = folder.resolve("plot.png");
    assertThat(Run.fenchel("svm train", Run.DIGITS, folder.resolve("model"), "--plot", png).exit())
        .isZero();
    assertThat(ImageIO.read(png.toFile()).getWidth()).isGreaterThan(1000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "denoise",
        "deblur",
        "inpaint",
        "mri",
        "degrade",
        "svm train",
        "svm predict",
        "backends"
      })
  void eachHelpHasAnExample(String command) {
    Run run = Run.fenchel(command, "--help");
    assertThat(run.exit()).isZero();
    assertThat(run.out())
        .contains(command.equals("degrade") ? "--seed" : "--backend", "  fenchel " + command + " ");
  }
}
