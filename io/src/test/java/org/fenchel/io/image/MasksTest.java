package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fenchel.io.image.Pictures.bytes;
import static org.fenchel.io.image.Pictures.npy;
import static org.fenchel.io.image.Pictures.png;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.kernel.Shape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MasksTest {
  @TempDir Path folder;

  @Test
  void anyChannelThatIsNotZeroMarksAPixel() throws IOException {
    byte[] colour = png(3, 1, 8, 2, bytes(0, 0, 0, 1, 0, 0, 0, 9, 0, 0));
    assertThat(read(colour, 1, 3)).containsExactly(true, false, true);
    assertThat(read(npy("|i1", "(1, 2)", bytes(-1, 0)), 1, 2)).containsExactly(true, false);
  }

  @Test
  void oneSliceAppliesToAll() throws IOException {
    assertThat(read(npy("|b1", "(1, 2)", bytes(0, 1)), 3, 1, 2))
        .containsExactly(false, true, false, true, false, true);
  }

  @Test
  void anArrayOfTheWantedShapeHasNoColourAxis() throws IOException {
    byte[] array = npy("|b1", "(2, 1, 3)", bytes(0, 1, 0, 0, 0, 0));
    assertThat(read(array, 2, 1, 3)).containsExactly(false, true, false, false, false, false);
    assertThat(read(array, 2, 1)).containsExactly(true, false);
  }

  @Test
  void aMismatchNamesBothSizes() {
    assertThatThrownBy(() -> read(npy("|b1", "(2, 4)", new byte[8]), 4, 2))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("mask has 4 x 2 pixels, but the data has 2 x 4 pixels");
    assertThatThrownBy(() -> read(npy("|b1", "(2, 1, 2)", new byte[4]), 3, 1, 2))
        .hasMessageContainingAll("2 slices of 2 x 1", "3 slices of 2 x 1");
  }

  @Test
  void aMaskOnlyInAlphaIsRefused() throws IOException {
    for (int grey : new int[] {0, 255}) {
      assertThatThrownBy(() -> read(png(2, 1, 8, 4, bytes(0, grey, 0, grey, 255)), 1, 2))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("alpha channel", "white marks on opaque black");
    }
    assertThat(read(png(2, 1, 8, 4, bytes(0, 0, 0, 255, 255)), 1, 2)).containsExactly(false, true);
    assertThat(read(png(2, 1, 8, 4, bytes(0, 0, 255, 0, 255)), 1, 2)).containsExactly(false, false);
  }

  @Test
  void notANumberIsNeitherMarkedNorUnmarked() {
    assertThatThrownBy(() -> read(npy(">f2", "(1, 2)", bytes(0, 0, 0x7e, 0)), 1, 2))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("column 1 (counted from 0) is NaN, but a mask");
  }

  @Test
  void aMaskIsWrittenAsBytesOf255() throws IOException {
    boolean[] mask = {true, false, false, true, true, false};
    Path file = folder.resolve("a.tif");
    ImageFiles.write(Image.ofMask(mask, Shape.of(2, 3)), file);
    assertThat(Files.readAllBytes(file)).endsWith(bytes(255, 0, 0, 255, 255, 0));
    ImageFiles.write(Image.ofMask(mask, Shape.of(3, 1, 2)), file);
    assertThat(ImageFiles.readMask(file, Shape.of(3, 1, 2))).isEqualTo(mask);
    assertThatIllegalArgumentException().isThrownBy(() -> Image.ofMask(mask, Shape.of(2, 2)));
  }

  private boolean[] read(byte[] file, int... extents) throws IOException {
    return ImageFiles.readMask(Files.write(folder.resolve("mask"), file), Shape.of(extents));
  }
}
