package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fenchel.io.image.Pictures.bytes;
import static org.fenchel.io.image.Pictures.npy;
import static org.fenchel.io.image.Pictures.png;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fenchel.io.InputException;
import org.fenchel.io.OutputFile;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComplexArraysTest {
  @TempDir Path folder;

  @Test
  void readsNumPysArraysInEveryOrderAndPrecision() throws Exception {
    new Oracle(folder).exchangeComplex();
    List<Path> files;
    try (Stream<Path> listed = Files.list(folder)) {
      files = listed.toList();
    }
    assertThat(files).hasSize(24);
    for (Path file : files) {
      String name = file.getFileName().toString();
      Tensor parts = read(Pictures.gzip(Files.readAllBytes(file)));
      assertThat(name).startsWith(parts.shape().toString().replace(" ", "") + "-");
      assertThat(parts.precision()).isEqualTo(name.contains("c8") ? Precision.F32 : Precision.F64);
      int size = parts.shape().size();
      assertThat(parts.toDoubleArray())
          .as(name)
          .isEqualTo(
              IntStream.range(0, 2 * size)
                  .mapToDouble(k -> k < size ? k : k - size + 0.5)
                  .toArray());
    }
  }

  @Test
  void numPyReadsOurs() throws Exception {
    Tensor parts =
        Tensor.ofBlocks(
            List.of(
                Tensor.wrap(new double[] {1, 2}, 1, 2), Tensor.wrap(new double[] {3, -4}, 1, 2)));
    write(parts, "a.npy");
    write(parts.copy(Precision.F32).reshape(Shape.of(2, 1, 1)), "b.npy");
    assertThat(new Oracle(folder).exchangeComplex())
        .containsExactly(
            "complex128 (1, 2) [(1+3j), (2-4j)]", "complex64 (2, 1, 1) [(1+3j), (2-4j)]");
  }

  @Test
  void aLargeArraySurvivesBeingWritten() throws IOException {
    Tensor parts = Tensor.ofBlocks(Pictures.stack(3, 3, 50, 61).pixels().blocks().subList(0, 2));
    assertThat(ImageFiles.readComplex(write(parts, "a.npy")).squaredDistance(parts)).isZero();
  }

  @Test
  void aRealArrayIsUnscaledAndHasNoColourAxis() throws IOException {
    Tensor parts = read(npy("|u1", "(1, 1, 3)", bytes(1, 2, 255)));
    assertThat(parts.shape()).isEqualTo(Shape.of(1, 1, 3));
    assertThat(parts.toDoubleArray()).containsExactly(1, 2, 255, 0, 0, 0);
  }

  @Test
  void faultsAreNamed() throws IOException {
    byte[] nan = ByteBuffer.allocate(32).putFloat(20, Float.NaN).array();
    assertRefused(npy(">c8", "(2, 2)", nan), "row 1, column 0 (counted from 0) is NaN. Store 0");
    assertRefused(npy(">c8", "(4,)", nan), "shape (4,)");
    assertRefused(npy(">c8", "(2000, 2000, 2000)", nan), "more than the file holds");
    assertRefused(png(1, 1, 8, 0, bytes(0, 0)), "this is a PNG image");
  }

  @Test
  void whatCannotBeReadBackIsNotWritten() {
    Tensor zero = Tensor.wrap(new float[1], 1, 1);
    Tensor nan = Tensor.wrap(new float[] {Float.NaN}, 1, 1);
    assertThatThrownBy(() -> write(Tensor.ofBlocks(List.of(zero, zero)), "a.tif"))
        .hasMessageContaining("End the name in .npy");
    assertThatThrownBy(() -> write(Tensor.ofBlocks(List.of(zero, nan)), "a.npy"))
        .hasMessageContaining("is NaN");
    assertThatIllegalArgumentException().isThrownBy(() -> write(zero, "a.npy"));
    assertThat(folder).isEmptyDirectory();
  }

  private Tensor read(byte[] file) throws IOException {
    return ImageFiles.readComplex(Files.write(folder.resolve("input"), file));
  }

  private Path write(Tensor parts, String name) throws IOException {
    try (OutputFile output = OutputFile.create(folder.resolve(name))) {
      ImageFiles.writeComplex(parts, output);
      output.commit();
    }
    return folder.resolve(name);
  }

  private void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
