package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fenchel.Prerequisites;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** PngSuite and the test images of other decoders. */
class PublicFilesTest {
  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> pngSuiteMatchesPillow() throws Exception {
    return compare(list("png", ".*"), 0);
  }

  @TestFactory
  Stream<DynamicTest> tiffMatchesTifffileOrLibtiff() throws Exception {
    return compare(list("tiff", ".*"), 0);
  }

  @TestFactory
  Stream<DynamicTest> jpegMatchesPillow() throws Exception {
    // Versions of libjpeg round differently when they interpolate colour.
    return compare(list("jpeg", ".*"), 3.003 / 255);
  }

  @Test
  void regionsOfTiffFilesMatchTheWhole() throws IOException {
    for (Path file : list("tiff", ".*")) {
      RegionChecks.assertRegionsMatch(file, ImageFiles.read(file));
    }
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
  @ValueSource(strings = {"png", "tiff", "jpeg"})
  void everyFileSurvivesEachLosslessFormatThatHoldsIt(String kind) throws IOException {
    for (Path source : list(kind, ".*")) {
      Image image = ImageFiles.read(source);
      List<String> outputs = new ArrayList<>(List.of("a.tif", "a.npy"));
      if (image.depth() == 1
          && List.of(SampleType.UINT8, SampleType.UINT16).contains(image.sampleType())) {
        outputs.add("a.png");
      }
      for (String output : outputs) {
        ImageFiles.write(image, folder.resolve(output));
        Image copy = ImageFiles.read(folder.resolve(output));
        String route = source.getFileName() + " as " + output;
        assertThat(copy.pixels().shape()).as(route).isEqualTo(image.pixels().shape());
        if (output.endsWith("npy")) {
          assertThat(copy.pixels().squaredDistance(image.pixels())).as(route).isZero();
        } else {
          assertThat(Arrays.mismatch(Pictures.samples(copy), Pictures.samples(image)))
              .as(route)
              .isEqualTo(-1);
          assertThat(copy.sampleType()).as(route).isEqualTo(image.sampleType());
        }
      }
    }
  }

  private Stream<DynamicTest> compare(List<Path> files, double jpegTolerance) throws Exception {
    Oracle oracle = new Oracle(folder);
    oracle.decode(files);
    return files.stream()
        .map(
            file -> {
              String name = file.getFileName().toString();
              double allowed = name.endsWith(".jpg") ? jpegTolerance : 0;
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
