package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fenchel.Prerequisites;
import org.fenchel.io.InputException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** PngSuite and the test images of other decoders. */
class PublicFilesTest {
  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> pngSuiteMatchesPillow() throws Exception {
    // Pillow keeps only the high byte of 16-bit colour, and widens 16-bit grey with alpha to RGBA.
    return compare(list("png", "(?!.*4a16).*"), "[26][ac]16", 1 / 255.0);
  }

  @TestFactory
  Stream<DynamicTest> tiffMatchesTifffileOrLibtiff() throws Exception {
    return compare(list("tiff", "(?!.*(multipage|stack)).*"), "$^", 0);
  }

  @TestFactory
  Stream<DynamicTest> jpegMatchesPillow() throws Exception {
    // Versions of libjpeg round differently when they interpolate colour.
    return compare(list("jpeg", "(tower.*|.*cmyk.*|Landscape_6).jpg"), "jpg", 3 / 255.0);
  }

  @Test
  void interlacedPngEqualsItsPlainTwinAndSurvivesBeingWritten() throws IOException {
    for (Path interlaced : list("png", "basi.*")) {
      String name = interlaced.getFileName().toString();
      Image plain = ImageFiles.read(interlaced.resolveSibling(name.replace("basi", "basn")));
      assertThat(ImageFiles.write(ImageFiles.read(interlaced), folder.resolve(name))).isEmpty();
      Image copy = ImageFiles.read(folder.resolve(name));
      assertThat(Pictures.samples(copy)).as(name).isEqualTo(Pictures.samples(plain));
      assertThat(copy.sampleType())
          .isEqualTo(name.contains("16") ? SampleType.UINT16 : SampleType.UINT8);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 8})
  void exifOrientationShowsTheSameScene(int tag) throws IOException {
    Image upright = ImageFiles.read(Prerequisites.data("formats/jpeg/Landscape_1.jpg"));
    Image turned = ImageFiles.read(Prerequisites.data("formats/jpeg/Landscape_" + tag + ".jpg"));
    // The pictures differ in the digit painted on them.
    double squares = turned.pixels().squaredDistance(upright.pixels());
    assertThat(Math.sqrt(squares / upright.pixels().size())).isLessThan(0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpg-cmyk-1", "jpg-cmyk-2"})
  void cmykMatchesThePublishedRendering(String name) throws IOException {
    Image inks = ImageFiles.read(Prerequisites.data("formats/jpeg/" + name + ".jpg"));
    Image shown = ImageFiles.read(Prerequisites.data("formats/jpeg/" + name + ".png"));
    assertThat(inks.pixels().toDoubleArray())
        .containsExactly(shown.pixels().toDoubleArray(), within(3.01 / 255));
  }

  @ParameterizedTest
  @CsvSource({"seq-1c-8b-multipage-adeefdcc.tiff, 3", "gray8-3x2-stack.tif, 2"})
  void stacksAreRefused(String name, int pages) {
    Path file = Prerequisites.data("formats/tiff/" + name);
    assertThatThrownBy(() -> ImageFiles.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("holds " + pages + " pages");
  }

  private Stream<DynamicTest> compare(List<Path> files, String inexact, double tolerance)
      throws Exception {
    Oracle oracle = new Oracle(folder);
    oracle.decode(files);
    return files.stream()
        .map(
            file -> {
              String name = file.getFileName().toString();
              double allowed = name.matches(".*" + inexact + ".*") ? 1.001 * tolerance : 0;
              return dynamicTest(
                  name, () -> oracle.assertHolds(file, ImageFiles.read(file), allowed));
            });
  }

  private static List<Path> list(String kind, String pattern) throws IOException {
    try (Stream<Path> files = Files.list(Prerequisites.data("formats/" + kind))) {
      List<Path> found =
          files.filter(file -> file.getFileName().toString().matches(pattern)).sorted().toList();
      assertThat(found).isNotEmpty();
      return found;
    }
  }
}
