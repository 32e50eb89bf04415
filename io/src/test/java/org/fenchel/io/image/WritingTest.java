package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.io.image.Pictures.bytes;
import static org.fenchel.io.image.Pictures.png;
import static org.fenchel.io.image.Pictures.samples;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WritingTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"npy, 0, FLOAT64", "TIFF, 0, FLOAT64", "Png, 7.63e-6, UINT16", "jpeg, 0.15, UINT8"})
  void awkwardSizesComeBackWithinRounding(String extension, double tolerance, SampleType type)
      throws IOException {
    int[][] sizes = {{1, 1, 1}, {3, 1, 1}, {1, 1, 4099}, {3, 7, 1}, {3, 597, 83}};
    for (int[] size : sizes) {
      Image image = Pictures.noise(size[0], size[1], size[2]);
      Image copy = copy(image, extension);
      assertThat(copy.sampleType()).isEqualTo(type);
      copy.pixels().combine(1, copy.pixels(), -1, image.pixels());
      assertThat(copy.pixels().normInfinity()).isLessThanOrEqualTo(tolerance);
    }
  }

  @Test
  void newPixelsKeepTheDepthAndTheAlpha() throws IOException {
    Image source = Pictures.read(folder, png(2, 1, 8, 4, bytes(0, 9, 0, 9, 51)));
    Image solved = source.withPixels(Tensor.wrap(new float[] {7, 7, 0.401f, 1}, 2, 2).slice(1, 2));
    for (String extension : List.of("png", "tif")) {
      assertThat(samples(copy(solved, extension))).containsExactly(0.4, 1, 0, 0.2);
    }
    assertThat(samples(copy(solved, "npy"))).containsExactly(0.401f, 1);
    assertThat(copy(solved, "npy").sampleType()).isEqualTo(SampleType.FLOAT32);
  }

  @Test
  void aDoubleSourceStaysDoubleInNpy() throws IOException {
    Image source = Pictures.noise(1, 2, 2);
    Image solved = source.withPixels(source.pixels().copy(Precision.F32));
    assertThat(copy(solved, "npy").sampleType()).isEqualTo(SampleType.FLOAT64);
  }

  @Test
  void premultipliedColourIsDividedOutForPngOnly() throws IOException {
    Image image =
        Pictures.read(folder, Pictures.tiff(1, 1, 8, bytes(51, 85), Map.of(277, 2, 338, 1)));
    assertThat(samples(copy(image, "png"))).containsExactly(0.6, 1 / 3.0);
    assertThat(samples(copy(image, "tif"))).containsExactly(0.2, 1 / 3.0);
    assertThat(copy(image, "tif").alpha().premultiplied()).isTrue();
  }

  @Test
  void onlyClippingBeyondRoundingIsReported() throws IOException {
    Image source = Pictures.read(folder, png(2, 1, 8, 0, bytes(0, 0, 0)));
    Image near = source.withPixels(Tensor.wrap(new double[] {-0.4 / 255, 255.4 / 255}, 1, 2));
    Image beyond = source.withPixels(Tensor.wrap(new double[] {-0.6 / 255, 1e300}, 1, 2));
    assertThat(warnings(near, "png")).isEmpty();
    assertThat(warnings(beyond, "npy")).isEmpty();
    assertThat(warnings(beyond, "png"))
        .singleElement()
        .asString()
        .startsWith("2 samples were clipped");
    assertThat(samples(copy(beyond, "png"))).containsExactly(0, 1);
  }

  @Test
  void lostDepthAndLostTransparencyAreReported() throws IOException {
    Image opaque = Pictures.read(folder, png(1, 1, 16, 4, bytes(0, 51, 51, 255, 255)));
    Image clear = Pictures.read(folder, png(1, 1, 8, 4, bytes(0, 51, 254)));
    assertThat(warnings(opaque, "png")).isEmpty();
    assertThat(warnings(opaque, "jpg")).singleElement().asString().contains("reduced to 8 bits");
    assertThat(warnings(clear, "npy")).singleElement().asString().contains("alpha");
    assertThat(samples(copy(clear, "jpg"))).containsExactly(new double[] {0.2}, within(1 / 255.0));
  }

  @Test
  void aRefusalIsFoundInAdvanceAndLeavesTheEarlierFile() throws IOException {
    Path file = Files.writeString(folder.resolve("a.jpg"), "earlier");
    Image wide = Pictures.noise(1, 1, 65_501);
    Image diverged = Image.of(Tensor.wrap(new float[] {0, Float.NaN}, 1, 2));
    assertThatThrownBy(() -> ImageFiles.checkWritable(wide, file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("65500");
    assertThatThrownBy(() -> ImageFiles.write(diverged, file)).hasMessageContaining("column 1");
    assertThat(folder.toFile().list()).containsExactly("a.jpg");
    assertThat(file).hasContent("earlier");
    assertThat(copy(Pictures.noise(1, 1, 65_500), "jpg").width()).isEqualTo(65_500);
  }

  @Test
  void anUnknownExtensionListsTheKnownOnes() {
    for (String name : List.of("a.gif", "png", "a.png.gz", "/")) {
      assertThatThrownBy(() -> ImageFormat.of(Path.of(name)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(".png, .jpg, .jpeg, .tif, .tiff or .npy");
    }
  }

  @Test
  void theCallerCommits() throws IOException {
    Path file = folder.resolve("a.png");
    try (OutputFile output = OutputFile.create(file)) {
      ImageFiles.write(Pictures.noise(1, 2, 2), output);
    }
    assertThat(file).doesNotExist();
  }

  @Test
  void aFullDiskIsReportedAsSuch() {
    OutputStream full =
        new OutputStream() {
          private int room = 5000;

          @Override
          public void write(int value) throws IOException {
            if (room-- <= 0) {
              throw new IOException("No space left on device");
            }
          }
        };
    Image image = Pictures.noise(3, 200, 200);
    assertThatThrownBy(() -> ImageSink.writeAll(image, Path.of("a.png"), full))
        .hasMessage("No space left on device");
    assertThatThrownBy(() -> ImageSink.writeAll(image, Path.of("a.jpg"), full))
        .hasMessage("No space left on device");
  }

  @Test
  void pixelsOfTheWrongShapeAreRejected() {
    Image image = Pictures.noise(1, 2, 3);
    assertThatIllegalArgumentException().isThrownBy(() -> Image.of(Tensor.wrap(new float[4])));
    assertThatIllegalArgumentException().isThrownBy(() -> Pictures.noise(2, 2, 3));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> image.withPixels(Pictures.noise(1, 3, 2).pixels()));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> image.withPixels(Pictures.noise(3, 2, 3).pixels()));
  }

  private List<String> warnings(Image image, String extension) throws IOException {
    return ImageFiles.write(image, folder.resolve("output." + extension));
  }

  private Image copy(Image image, String extension) throws IOException {
    Path file = folder.resolve("copy." + extension);
    ImageFiles.write(image, file);
    return ImageFiles.read(file);
  }
}
