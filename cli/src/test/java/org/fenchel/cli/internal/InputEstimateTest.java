package org.fenchel.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.fenchel.io.image.Image;
import org.fenchel.io.image.ImageFiles;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputEstimateTest {
  @TempDir Path folder;

  private static Tensor plane(int... extents) {
    return Dense.onHost(Shape.of(extents), Precision.F32);
  }

  /** A blank image packs into almost nothing, so only its header can tell its size. */
  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg", "tif", "npy"})
  void anImageCountsByItsHeaderAndADamagedOneIsNoFault(String extension) throws IOException {
    Path file = folder.resolve("image." + extension);
    ImageFiles.write(
        Image.of(Tensor.ofBlocks(List.of(plane(30, 50), plane(30, 50), plane(30, 50)))), file);
    assertThat(InputEstimate.of(file).numbers()).isEqualTo(3 * 30 * 50);
    byte[] bytes = Files.readAllBytes(file);
    for (int at = 0; at < Math.min(bytes.length, 180); at++) {
      byte[] damaged = at % 2 == 0 ? Arrays.copyOf(bytes, at + 1) : bytes.clone();
      damaged[at] = -1;
      assertThat(InputEstimate.of(Files.write(file, damaged)).numbers()).isNotNegative();
    }
  }

  @Test
  void aStackCountsAllItsPages() throws IOException {
    ImageFiles.write(Image.of(plane(7, 30, 50)), folder.resolve("stack.tif"));
    assertThat(InputEstimate.of(folder.resolve("stack.tif")).numbers()).isEqualTo(7 * 30 * 50);
  }

  @Test
  void textCountsByItsWordsPackedOrNot() throws IOException {
    byte[] text = "+1 1:0.5 7:0.25 19:1\n".repeat(5000).getBytes(StandardCharsets.US_ASCII);
    Path packed = folder.resolve("packed");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(text);
    }
    for (Path file : List.of(packed, Files.write(folder.resolve("plain"), text))) {
      assertThat(InputEstimate.of(file).numbers()).isCloseTo(20_000, withinPercentage(1));
      assertThat(InputEstimate.of(file).isLibsvm()).isTrue();
    }
  }

  @Test
  void aTableHasTheColumnsOfItsHeaderHoweverLong() throws IOException {
    Path table = Files.writeString(folder.resolve("wide"), "name,".repeat(5000) + "y\r\n1,2\r\n");
    assertThat(InputEstimate.of(table).columns()).isEqualTo(5001);
    assertThat(InputEstimate.of(table).isLibsvm()).isFalse();
  }
}
