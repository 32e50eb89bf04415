package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.fenchel.io.image.Pictures.bytes;
import static org.fenchel.io.image.Pictures.chunk;
import static org.fenchel.io.image.Pictures.npy;
import static org.fenchel.io.image.Pictures.png;
import static org.fenchel.io.image.Pictures.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.fenchel.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg", "tif", "npy", "stack.tif", "stack.npy"})
  void aFileCutOffAnywhereIsRefused(String extension) throws IOException {
    byte[] whole = valid(extension, 4);
    for (byte[] file : new byte[][] {whole, Pictures.gzip(whole)}) {
      for (int length = 0; length < file.length; length++) {
        assertRefused(Arrays.copyOf(file, length), "");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg", "tif", "npy", "stack.tif", "stack.npy"})
  void aChangedByteNeverGivesAnotherException(String extension) throws IOException {
    byte[] whole = valid(extension, 3);
    for (int at = 0; at < whole.length; at++) {
      for (int flip : new int[] {1, 0xff}) {
        byte[] changed = whole.clone();
        changed[at] ^= (byte) flip;
        Throwable thrown = catchThrowable(() -> Pictures.read(folder, changed));
        // Only PNG has checksums throughout.
        if (thrown != null || extension.equals("png")) {
          assertThat(thrown).as("byte %d", at).isInstanceOf(InputException.class);
        }
      }
    }
  }

  @Test
  void missingRowsAreNoticedEvenWhenTheFileEndsProperly() throws IOException {
    byte[] jpeg = valid("jpg", 64);
    byte[] half = Arrays.copyOf(jpeg, jpeg.length / 2);
    System.arraycopy(jpeg, jpeg.length - 2, half, half.length - 2, 2);
    assertRefused(half, "premature end");
    assertRefused(png(1, 2, 8, 0, bytes(0, 7)), "ends before the last row");
    assertRefused(tiff(2, 2, 8, bytes(1, 2, 3), Map.of()), "has 3 bytes, but needs 4");
    assertRefused(tiff(2, 2, 8, Pictures.deflate(bytes(1, 2)), Map.of(259, 8)), "ends before");
    assertRefused(tiff(2, 2, 8, bytes(1, 1, 2), Map.of(259, 32773)), "ends before");
  }

  @Test
  void aDeflatedStripWithAWrongChecksumIsRefused() throws IOException {
    byte[] strip = Pictures.deflate(bytes(1, 2, 3, 4, 5));
    strip[strip.length - 1]++;
    assertRefused(tiff(2, 2, 8, strip, Map.of(259, 8)), "strip 0, at byte 8, fails its checksum");
  }

  @Test
  void aHeaderThatClaimsTooMuchIsRefused() throws IOException {
    String cause = "more than the file holds";
    for (int side : new int[] {20_000, Integer.MAX_VALUE, -1}) {
      assertRefused(png(side, side, 8, 0, bytes(0, 0)), cause);
      assertRefused(tiff(side, side, 8, bytes(0), Map.of(259, 5)), cause);
    }
    assertRefused(tiff(1, 1, 8, bytes(0), Map.of(322, 1 << 30, 323, 16)), cause);
    assertRefused(npy("<f8", "(4294967296, 4294967296)", bytes()), cause);
    assertRefused(Pictures.gzip(npy("|u1", "(20000, 20000)", bytes())), cause);
    byte[] jpeg = valid("jpg", 8);
    int frame = new String(jpeg, StandardCharsets.ISO_8859_1).indexOf("\377\300");
    ByteBuffer.wrap(jpeg).putShort(frame + 5, (short) 20_000).putShort(frame + 7, (short) 20_000);
    assertRefused(jpeg, cause);
  }

  @Test
  void aPlausibleImageBeyondOneArrayIsRefused() {
    assertRefused(tiff(50_000, 50_000, 1, new byte[8000], Map.of(259, 4)), "above the limit");
  }

  @Test
  void pixelsThatAreNotFiniteAreNamed() {
    byte[] nan = ByteBuffer.allocate(48).putDouble(40, Double.NaN).array();
    assertRefused(npy(">f8", "(2, 3)", nan), "row 1, column 2 (counted from 0) is NaN");
    assertRefused(
        tiff(1, 1, 32, bytes(0, 0, 0xc0, 0x7f), Map.of(339, 3)), "ImageFiles.readWithHoles()");
    assertRefused(npy("<f2", "(1,)", bytes(0, 0xfc)), "is infinite");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "|u1; (2, 2, 2, 2); 16; is not one image or stack",
        "|u1; (1, 1, 1, 1, 3); 3; is not one image or stack",
        "|u1; (0, 2, 2); 0; there is no image",
        "|u1; (); 1; is not one image",
        "|u1; (0, 5); 0; there is no image",
        "|u1; (-1, 5); 0; not a list of sizes",
        "|u1; (2, 2); 5; more data follows",
        "<c8; (1, 1); 8; ImageFiles.readComplex()",
        "|O; (1, 1); 8; type '|O' cannot be read"
      })
  void anArrayThatIsNoImageIsExplained(String type, String shape, int length, String cause) {
    assertRefused(npy(type, shape, new byte[length]), cause);
  }

  @Test
  void noFrameOrSliceIsDropped() throws IOException {
    byte[] frames = chunk("acTL", bytes(0, 0, 0, 5, 0, 0, 0, 0));
    assertRefused(png(1, 1, 8, 0, bytes(0, 0), frames), "animation of 5 frames");
    assertRefused(tiff(1, 1, 8, bytes(1, 2), Map.of(32997, 2)), "2 slices in one page");
    assertRefused(tiff(1, 1, 8, bytes(1, 2, 3), Map.of(277, 3, 338, 0)), "3 channels");

    // The last field becomes a description, whose text is put at the start of the strip.
    byte[] text = "ImageJ=1.54\nimages=70\n\0".getBytes(StandardCharsets.US_ASCII);
    byte[] stack = tiff(1, 1, 8, text, Map.of(65000, 8));
    ByteBuffer.wrap(stack).put(stack.length - 16, bytes(14, 1, 2, 0, text.length));
    assertRefused(stack, "70 slices of 1 x 1 pixels, which is more than the file holds");
  }

  @Test
  void aBrokenChainOfPagesIsRefused() {
    byte[] file = tiff(1, 1, 8, bytes(0, 0), Map.of());
    file[file.length - 4] = 10;
    assertRefused(file, "loop");
    file[file.length - 3] = 10;
    assertRefused(file, "cut off");
  }

  @Test
  void otherFaultsAreNamed() throws IOException {
    assertRefused(bytes(), "empty");
    assertRefused(bytes('G', 'I', 'F', '8', '9', 'a'), "PNG, JPEG, TIFF or .npy");
    assertRefused(png(1, 1, 8, 3, bytes(0, 1), chunk("PLTE", bytes(1, 2, 3))), "palette ends at 0");
    assertRefused(tiff(1, 1, 8, bytes(0), Map.of(259, 50000)), "compression 50000");
    assertRefused(tiff(1, 1, 64, new byte[8], Map.of(339, 6)), "complex");
    assertRefused(tiff(1, 1, 64, new byte[16], Map.of(339, 3, 277, 2)), "2 channels of 64 bits");
    assertRefused(tiff(1, 1, 12, new byte[384], Map.of(322, 16, 323, 16)), "partial tiles");
  }

  private byte[] valid(String extension, int side) throws IOException {
    Path file = folder.resolve("valid." + extension);
    boolean stack = extension.startsWith("stack");
    ImageFiles.write(stack ? Pictures.stack(1, 3, 1, side) : Pictures.noise(3, side, side), file);
    return Files.readAllBytes(file);
  }

  private void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> Pictures.read(folder, file), "a file of %d bytes", file.length)
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(folder.resolve("input") + ": ")
        .hasMessageContaining(cause);
  }
}
