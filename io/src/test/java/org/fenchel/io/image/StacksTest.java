package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fenchel.io.image.Pictures.bytes;
import static org.fenchel.io.image.Pictures.npy;
import static org.fenchel.io.image.Pictures.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fenchel.io.InputException;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StacksTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"1,2,5,7", "1,4,2,3", "1,3,3,1", "3,2,1,3", "3,3,4,5", "1,2,400,400", "1,5000,1,2"})
  void aStackComesBackAsItWasWritten(int channels, int depth, int height, int width)
      throws IOException {
    Image stack = Pictures.stack(channels, depth, height, width);
    for (String name : List.of("a.tif", "a.npy")) {
      assertThat(ImageFiles.write(stack, folder.resolve(name))).isEmpty();
      Image copy = Pictures.read(folder, Pictures.gzip(Files.readAllBytes(folder.resolve(name))));
      assertThat(List.of(copy.channels(), copy.depth(), copy.height(), copy.width()))
          .containsExactly(channels, depth, height, width);
      assertThat(copy.pixels().squaredDistance(stack.pixels())).isZero();
      assertThat(copy.warnings()).isEmpty();
    }
  }

  @Test
  void oneSliceIsAPlainImage() throws IOException {
    Image read = Pictures.read(folder, npy("|u1", "(1, 2, 2)", new byte[4]));
    Tensor slice = Tensor.wrap(new float[4], 1, 2, 2);
    for (Image image : List.of(read, Image.of(slice), read.withPixels(slice))) {
      assertThat(image.pixels().shape()).isEqualTo(Shape.of(2, 2));
      assertThat(image.depth()).isOne();
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read.withPixels(Tensor.wrap(new float[8], 2, 2, 2)));
  }

  @Test
  void anArrayThatLooksLikeRgbaSaysHowItWasTaken() throws IOException {
    assertThat(Pictures.read(folder, npy("|u1", "(20, 30, 4)", new byte[2400])).warnings())
        .singleElement()
        .asString()
        .contains("20 slices of 4 x 30 pixels");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.png", "a.jpg"})
  void pictureFormatsRefuseAStack(String name) {
    assertThatThrownBy(
            () -> ImageFiles.checkWritable(Pictures.stack(1, 2, 3, 4), folder.resolve(name)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("2 slices", ".tif or .npy");
  }

  @ParameterizedTest
  @CsvSource({
    "256, 1, 'page 2 has 1 x 2 pixels of 8-bit grey, but page 1 has 2 x 2 pixels'",
    "258, 4, page 2 has 2 x 2 pixels of 4-bit grey",
    "339, 2, page 2 has 2 x 2 pixels of 8-bit signed grey",
    "259, 50000, page 2: TIFF compression 50000",
    "259, 32773, page 2: the TIFF pixel data cannot be decoded"
  })
  void aPageThatDoesNotFitIsNamed(int tag, int value, String cause) {
    byte[] strip = bytes(1, 2, 3, 4);
    assertRefused(
        chain(tiff(2, 2, 8, strip, Map.of()), tiff(2, 2, 8, strip, Map.of(tag, value)), 4), cause);
  }

  @Test
  void pagesThatShareTheirSamplesCannotClaimMoreThanTheFileHolds() {
    byte[] page = tiff(40, 40, 8, new byte[1600], Map.of());
    assertRefused(chain(page, page, 1600), "2 slices of 40 x 40 pixels, which is more than");
  }

  @Test
  void pagesMissingFromAnImageJStackAreNoticed() throws IOException {
    ImageFiles.write(Pictures.stack(1, 3, 2, 2), folder.resolve("a.tif"));
    String text = Files.readString(folder.resolve("a.tif"), StandardCharsets.ISO_8859_1);
    assertRefused(
        text.replace("images=3", "images=4").getBytes(StandardCharsets.ISO_8859_1),
        "names 4 slices, but it has only 3");
  }

  @Test
  void holesAreKeptOnlyOnRequestAndInfinityNever() throws IOException {
    ByteBuffer data = ByteBuffer.allocate(32).putFloat(0, 7).putFloat(24, Float.NaN);
    Path file = Files.write(folder.resolve("a.npy"), npy(">f4", "(2, 2, 2)", data.array()));
    assertThat(ImageFiles.readWithHoles(file).pixels().toFloatArray())
        .isEqualTo(new float[] {7, 0, 0, 0, 0, 0, Float.NaN, 0});
    assertRefused(Files.readAllBytes(file), "slice 1, row 1, column 0 (counted from 0) is NaN");
    Files.write(file, tiff(1, 1, 32, bytes(0, 0, 0xc0, 0x7f), Map.of(339, 3)));
    assertThat(ImageFiles.readWithHoles(file).pixels().toFloatArray()[0]).isNaN();
    Files.write(file, tiff(1, 1, 32, bytes(0, 0, 0x80, 0x7f), Map.of(339, 3)));
    assertThatThrownBy(() -> ImageFiles.readWithHoles(file)).hasMessageContaining("is infinite");
  }

  /** Appends the directory of the second file to the first, whose strip it then describes. */
  private static byte[] chain(byte[] first, byte[] second, int stripLength) {
    int directory = second.length - 8 - stripLength;
    ByteBuffer out = ByteBuffer.allocate(first.length + directory).order(ByteOrder.LITTLE_ENDIAN);
    out.put(first).put(second, 8 + stripLength, directory);
    return out.putInt(first.length - 4, first.length).array();
  }

  private void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> Pictures.read(folder, file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(folder.resolve("input") + ": ")
        .hasMessageContaining(cause);
  }
}
