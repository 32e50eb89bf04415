package org.fenchel.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.junit.jupiter.api.Test;

class NpyReaderTest {
  @Test
  void aComplexVolumeComesAsPairsInStoredOrder() throws IOException {
    NpyReader reader =
        open("{\"shape\":(1,2,1),\"fortran_order\":True,\"descr\":\">c8\"}", 1, -2, 3, 0.5f);
    double[] numbers = new double[4];
    reader.read(numbers, 0, 1);
    reader.read(numbers, 1, 3);
    reader.finish();
    assertThat(numbers).containsExactly(1, -2, 3, 0.5);
    assertThat(reader.header().shape()).containsExactly(1L, 2L, 1L);
    assertThat(reader.header().fortranOrder()).isTrue();
  }

  @Test
  void aStreamOfUnknownLengthIsFoundToBeCutOff() throws IOException {
    NpyReader reader = open("{'descr': '>f4', 'fortran_order': False, 'shape': (3,)}", 1, 2);
    assertThatThrownBy(() -> reader.read(new double[3], 0, 3))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cut off at byte 73 of 77");
  }

  @Test
  void namedFieldsAreExplained() {
    assertThatThrownBy(() -> open("{'descr': [('a', '<f4')], 'fortran_order': False, 'shape': ()}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("named fields");
  }

  private static NpyReader open(String header, float... numbers) throws IOException {
    ByteBuffer file = ByteBuffer.allocate(10 + header.length() + 4 * numbers.length);
    file.put(
        ("\223NUMPY\1\0" + (char) header.length() + "\0" + header)
            .getBytes(StandardCharsets.ISO_8859_1));
    file.asFloatBuffer().put(numbers);
    return NpyReader.open(Path.of("a.npy"), new ByteArrayInputStream(file.array()), Long.MAX_VALUE);
  }
}
