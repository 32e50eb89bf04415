package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fenchel.io.image.Pictures.npy;
import static org.fenchel.kernel.Precision.F32;
import static org.fenchel.kernel.Precision.F64;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImageSinkTest {
  @TempDir Path inputs;
  @TempDir Path folder;

  @Test
  void wholeSlicesAndRowsOfEitherPrecisionMakeOneArray() throws IOException {
    Path file = folder.resolve("a.npy");
    try (ImageSource like = blank(3, 2, 2);
        OutputFile output = OutputFile.create(file)) {
      ImageSink sink = ImageSink.create(like, F32, output);
      sink.write(Region.of(2, 2, 2), Tensor.wrap(new float[] {0, 1, 2, 3, 4, 5, 6, 7}));
      sink.write(new Region(2, 0, 0, 1, 1, 2), Tensor.wrap(new double[] {8, 9}));
      sink.write(new Region(2, 1, 0, 1, 1, 2), Tensor.wrap(new double[] {7, 10, 0.1}).slice(1, 3));
      assertThat(sink.finish()).isEmpty();
      assertThatIllegalStateException().isThrownBy(sink::finish);
      assertThat(file).doesNotExist();
      output.commit();
    }
    assertThat(ImageFiles.read(file).pixels().toDoubleArray())
        .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0.1f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "a.npy", "a.png", "a.jpg"})
  void aFailureLeavesOnlyTheEarlierFile(String name) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "earlier");
    Tensor row = Tensor.wrap(new float[2]);
    try (ImageSource like = blank(1, 3, 2);
        OutputFile output = OutputFile.create(file)) {
      ImageSink sink = ImageSink.create(like, F32, output);
      sink.write(Region.of(1, 1, 2), row);
      for (Region wrong :
          List.of(Region.of(1, 1, 2), new Region(0, 2, 0, 1, 1, 2), new Region(0, 1, 0, 1, 2, 1))) {
        assertThatIllegalArgumentException().isThrownBy(() -> sink.write(wrong, row));
      }
      assertThatThrownBy(
              () ->
                  sink.write(new Region(0, 1, 0, 1, 1, 2), Tensor.wrap(new float[] {0, Float.NaN})))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("row 1, column 1 (counted from 0) is NaN");
      assertThatIllegalStateException()
          .isThrownBy(sink::finish)
          .withMessageContaining("2 of the 6");
    }
    assertThat(folder.toFile().list()).containsExactly(name);
    assertThat(file).hasContent("earlier");
  }

  @Test
  void aDiskWithTooLittleRoomIsFoundAtOnce() throws IOException {
    try (ImageSource like = blank(2_000_000_000, 512, 512);
        OutputFile output = OutputFile.create(folder.resolve("a.npy"))) {
      assertThatThrownBy(() -> ImageSink.create(like, F64, output))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(
              (128 + 2_000_000_000L * 512 * 512 * 8) + " bytes", "are needed", "are free");
      assertThatThrownBy(() -> ImageSink.fileBytes(like, F64, Path.of("a.png")))
          .hasMessageContaining("not a stack");
    }
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"16000, 42", "16384, 43"})
  void tiffBecomesBigTiffAtFourGibibytes(int depth, int version) throws IOException {
    ByteArrayOutputStream start = new ByteArrayOutputStream();
    try (ImageSource like = blank(depth, 512, 512)) {
      TiffWriter.start(like.header(), TiffWriter.CLASSIC_LIMIT, start);
      assertThat(ImageSink.fileBytes(like, F32, Path.of("a.tif")) >= 1L << 32)
          .isEqualTo(version == 43);
    }
    assertThat(start.toByteArray()).startsWith('I', 'I', version, 0);
  }

  /** Returns a source of 8-bit zeros, of which only one slice is on disk. */
  private ImageSource blank(int depth, int height, int width) throws IOException {
    byte[] slice = npy("|u1", "(" + height + ", " + width + ")", new byte[height * width]);
    return ImageSource.openMask(
        Files.write(inputs.resolve("blank"), slice), Region.of(depth, height, width));
  }
}
