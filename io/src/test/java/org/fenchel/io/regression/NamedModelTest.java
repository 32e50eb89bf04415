package org.fenchel.io.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.fenchel.data.Model;
import org.fenchel.io.InputException;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.RegressionModel;
import org.fenchel.svm.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamedModelTest {
  private static final Path VERSION_1 =
      Path.of("src/test/resources/org/fenchel/io/regression/version-1.json");

  @TempDir Path folder;

  @Test
  void aFileOfVersionOneIsReadAndWrittenBackExactly() throws IOException {
    NamedModel named = NamedModel.read(VERSION_1);
    assertThat(named.features()).containsExactly("rooms", "âge", "garden");
    assertThat(named.classes()).containsExactly("no", "yes");
    assertThat(named.model().penalty()).isEqualTo(Penalty.elasticNet(0.25));
    assertThat(named.model().coefficients()).containsExactly(0.1 + 0.2, -Double.MIN_VALUE, 0);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    named.write(out);
    assertThat(out.toString(StandardCharsets.UTF_8))
        .isEqualToNormalizingNewlines(Files.readString(VERSION_1));
  }

  @Test
  void aFileThatIsCutOffAnywhereIsRefused() throws IOException {
    byte[] whole = Files.readString(VERSION_1).strip().getBytes(StandardCharsets.UTF_8);
    for (int length = 0; length < whole.length; length++) {
      Path cut = Files.write(folder.resolve("cut.json"), Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> NamedModel.read(cut))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("cut.json");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "version\" : 1|version\" : 2|up to version 1",
        ", 0.0 ]|]|has 2 numbers, but there are 3",
        ", \"garden\"|''|inconsistent",
        "garden|rooms|a name twice",
        "-1.5|1e999|finite",
        "-1.5|null|line 13",
        "logistic|squared|any other has none",
        "fenchel-regression|other|not a model"
      })
  void aFileThatContradictsItselfIsRefused(String from, String to, String message)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("bad.json"), Files.readString(VERSION_1).replace(from, to));
    assertThatThrownBy(() -> NamedModel.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void itAndItsModelAgreeOnWhereTheIndicesStart() {
    RegressionModel plain =
        RegressionModel.of(new double[] {2, 3}, 1, Loss.squared(), Penalty.none(), 0);
    NamedModel named = NamedModel.of(plain, 0, List.of());
    Samples sparse =
        Samples.indexed(
            SparseMatrix.wrap(2, new int[] {0, 2}, new int[] {0, 1}, new double[] {10, 100}));
    for (Model model : List.of(named, named.model())) {
      assertThat(model.predict(sparse)).containsExactly(321);
    }
    assertThat(plain.predict(sparse)).containsExactly(201);
    // A table's columns have no indices, and go by position.
    assertThat(named.predict(Samples.of(Tensor.wrap(new double[] {10, 100}, 1, 2))))
        .containsExactly(321);
  }
}
