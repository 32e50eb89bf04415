package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exchanges files with NumPy, Pillow and tifffile, in both directions. */
class OtherProgramsTest {
  @TempDir static Path theirs;
  private static Oracle oracle;
  private static List<Path> generated;

  @TempDir Path ours;

  @BeforeAll
  static void generate() throws Exception {
    oracle = new Oracle(theirs);
    generated = oracle.generate();
  }

  @TestFactory
  Stream<DynamicTest> readsWhatTheyWrite() {
    return generated.stream()
        .map(
            file -> {
              String name = file.getFileName().toString();
              boolean lossy = name.contains("jp") || name.contains("inks");
              boolean converted = name.startsWith("ycbcr") || name.startsWith("lab");
              double tolerance = (lossy ? 4.5 : converted ? 1.5 : 0) / 255;
              return dynamicTest(
                  name, () -> oracle.assertHolds(file, ImageFiles.read(file), tolerance));
            });
  }

  @Test
  void regionsOfWhatTheyWriteMatchTheWhole() throws IOException {
    for (Path file : generated) {
      RegionChecks.assertRegionsMatch(file, ImageFiles.read(file));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "u1-rgba-planar-tiled.tif, tif png jpg npy",
    "f4-grey-alpha.tif, tif png npy",
    "profile.png, tif png jpg",
    "imagej.tif, tif npy"
  })
  void aCopyInBandsIsTheFileThatAWholeCopyIs(String name, String extensions) throws IOException {
    Path source = theirs.resolve(name);
    for (String extension : extensions.split(" ", -1)) {
      Path whole = ours.resolve("whole." + extension);
      Path bands = ours.resolve("bands." + extension);
      assertThat(RegionChecks.copyInBands(source, bands, TiffWriter.CLASSIC_LIMIT))
          .isEqualTo(ImageFiles.write(ImageFiles.read(source), whole));
      assertThat(Files.mismatch(bands, whole)).as(extension).isEqualTo(-1);
      if (extension.matches("tif|npy")) {
        try (ImageSource like = ImageSource.open(source)) {
          assertThat(ImageSink.fileBytes(like, like.precision(), bands))
              .isEqualTo(Files.size(bands));
        }
      }
    }
  }

  @Test
  void theyReadOurBigTiff() throws Exception {
    List<String> names = List.of("u2-stack-rgb.tif", "f4-grey-alpha.tif", "imagej.tif");
    for (String name : names) {
      RegionChecks.copyInBands(theirs.resolve(name), ours.resolve(name), 0);
      assertThat(Files.readAllBytes(ours.resolve(name))).startsWith('I', 'I', 43, 0);
      oracle.assertHolds(theirs.resolve(name), ImageFiles.read(ours.resolve(name)), 0);
    }
    Oracle decoder = new Oracle(ours);
    decoder.decode(names.stream().map(ours::resolve).toList());
    for (String name : names) {
      decoder.assertHolds(ours.resolve(name), ImageFiles.read(theirs.resolve(name)), 0);
    }
  }

  @Test
  void theyReadOurTiffAndPngAtTheSourcesDepth() throws Exception {
    List<Path> sources = new ArrayList<>();
    List<Path> written = new ArrayList<>();
    for (Path source : generated) {
      String name = source.getFileName().toString();
      boolean png = name.matches("u1-(?!stack).*tif|u2-grey.tif");
      if (png || name.matches("([ui][124]|f[48])-.*tif")) {
        for (String extension : png ? List.of(".tif", ".png") : List.of(".tif")) {
          Path output = ours.resolve(name + extension);
          assertThat(ImageFiles.write(ImageFiles.read(source), output)).isEmpty();
          sources.add(source);
          written.add(output);
        }
      }
    }
    Oracle decoder = new Oracle(ours);
    decoder.decode(written);
    assertThat(written).hasSizeGreaterThan(50);
    for (int i = 0; i < written.size(); i++) {
      assertThat(ours.resolve(written.get(i).getFileName() + ".expected"))
          .hasBinaryContent(Files.readAllBytes(Path.of(sources.get(i) + ".expected")));
    }
  }

  @Test
  void theyReadOurNpyExactlyAndOurJpegClosely() throws Exception {
    Image wide = Pictures.noise(3, 101, 67);
    Image narrow = ImageFiles.read(theirs.resolve("f4-grey.tif"));
    Image smooth = ImageFiles.read(theirs.resolve("orientation-1.png"));
    List<Path> files = List.of(ours.resolve("a.npy"), ours.resolve("b.npy"), ours.resolve("c.jpg"));
    ImageFiles.write(wide, files.get(0));
    ImageFiles.write(narrow, files.get(1));
    ImageFiles.write(smooth, files.get(2));
    Oracle decoder = new Oracle(ours);
    decoder.decode(files);
    decoder.assertHolds(files.get(0), wide, 0);
    decoder.assertHolds(files.get(1), narrow, 0);
    decoder.assertHolds(files.get(2), smooth, 8 / 255.0);
    assertThat(List.of(decoder.bits(files.get(0)), decoder.bits(files.get(1))))
        .containsExactly(64, 32);
  }

  @Test
  void theyReadOurNpyStacks() throws Exception {
    for (String name : List.of("f4-stack.tif", "u2-stack-rgb.tif")) {
      Image stack = ImageFiles.read(theirs.resolve(name));
      Path file = ours.resolve(name + ".npy");
      ImageFiles.write(stack, file);
      Oracle decoder = new Oracle(ours);
      decoder.decode(List.of(file));
      decoder.assertHolds(file, stack, 0);
    }
  }

  @Test
  void sliceSpacingIsInPixelWidthsAndIsKept() throws Exception {
    List<Path> written = new ArrayList<>();
    for (String name : List.of("imagej.tif", "imagej-one-directory.tif", "imagej-two-units.tif")) {
      Image stack = ImageFiles.read(theirs.resolve(name));
      // Slices are 0.75 µm apart, and there are 4 pixels to the micron.
      assertThat(stack.sliceSpacing().orElseThrow()).isCloseTo(3, within(1e-12));
      assertThat(stack.warnings()).isEmpty();
      ImageFiles.write(stack.withPixels(stack.pixels()), ours.resolve(name));
      assertThat(ImageFiles.read(ours.resolve(name)).sliceSpacing())
          .isEqualTo(stack.sliceSpacing());
      written.add(ours.resolve(name));
    }
    assertThat(oracle.stacking(written.subList(0, 2)))
        .containsOnly("ZYX (5, 37, 43) 5 True 0.75 um 4.0");
    assertThat(ImageFiles.read(theirs.resolve("u1-stack.tif")).sliceSpacing()).isEmpty();
  }

  @Test
  void aHyperstackSaysHowItWasTakenAndKeepsItsAxes() throws Exception {
    Image hyperstack = ImageFiles.read(theirs.resolve("hyper-imagej.tif"));
    assertThat(hyperstack.warnings())
        .isEqualTo(ImageFiles.read(theirs.resolve("hyper-ome.tif")).warnings())
        .singleElement()
        .asString()
        .contains("2 channels and 4 time points", "24 pages", "one volume");
    assertThat(ImageFiles.read(theirs.resolve("hyper-shaped.tif")).warnings())
        .singleElement()
        .asString()
        .contains("[4, 3, 2, 37, 43]");
    assertThat(ImageFiles.read(theirs.resolve("u1-stack-rgb.tif")).warnings()).isEmpty();
    ImageFiles.write(hyperstack, ours.resolve("a.tif"));
    assertThat(oracle.stacking(List.of(ours.resolve("a.tif"))).get(0))
        .startsWith("TZCYX (4, 3, 2, 37, 43) 24 True");
  }

  @Test
  void profileAndResolutionSurviveEveryConversionAndGammaStaysInPng() throws Exception {
    List<String> kinds = List.of("png", "jpg", "tif");
    List<Path> files = new ArrayList<>(List.of(theirs.resolve("profile.png")));
    for (String from : kinds) {
      for (String to : kinds) {
        Path output = ours.resolve(from + "." + to);
        ImageFiles.write(ImageFiles.read(theirs.resolve("profile." + from)), output);
        files.add(output);
      }
    }
    List<String> lines = oracle.describe(files);
    assertThat(lines.get(0)).matches("[0-9a-f]{40} \\[300, 150] 0.35").isEqualTo(lines.get(1));
    assertThat(lines.subList(2, 10)).containsOnly(lines.get(0).replace("0.35", "None"));
  }
}
