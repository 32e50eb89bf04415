package org.fenchel.io.liblinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.svm.linear.LinearModel;
import org.fenchel.svm.linear.LinearType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiblinearModelsTest {
  private static final String TEXT =
      "solver_type L2R_LR\nnr_class 3\nlabel 7 -1 2\nnr_feature 1\nbias 1\nw\n0.5 -2 3 \n4 5 6.25 \n";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("model"), text);
  }

  private Path written(LinearModel model) throws IOException {
    LiblinearModels.write(model, folder.resolve("written"));
    return folder.resolve("written");
  }

  @Test
  void theLayoutIsLiblinears() throws IOException {
    LinearModel model = LiblinearModels.read(file("\uFEFF" + TEXT.replace("\n", "\r\n")));
    assertThat(model.labels()).containsExactly(7, -1, 2);
    assertThat(model.weights()).containsExactly(0.5, -2, 3, 4, 5, 6.25);
    assertThat(Files.readString(written(model))).isEqualTo(TEXT);
  }

  @ParameterizedTest
  @EnumSource(LinearType.class)
  void everyBitAndFeatureZeroSurvive(LinearType type) throws IOException {
    int[] labels = type.isRegression() ? new int[0] : new int[] {1, -1};
    LinearModel model =
        LinearModel.of(type, labels, 0, 0.1, new double[] {Math.PI, -1e-300, 1.0 / 3, 2e200});
    assertThat(LiblinearModels.read(written(model))).usingRecursiveComparison().isEqualTo(model);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void everyCutIsNoticed(int firstIndex) throws IOException {
    double[] weights = {0.125, -31.75, 12.5};
    String text =
        Files.readString(
            written(
                LinearModel.of(LinearType.HINGE_DUAL, new int[] {1, 2}, firstIndex, 1, weights)));
    for (int length = 0; length < text.strip().length(); length++) {
      Path cut = file(text.substring(0, length));
      assertThatThrownBy(() -> LiblinearModels.read(cut), "%d bytes", length)
          .isInstanceOf(InputException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "L2R_LR, ONECLASS_SVM, line 1",
    "solver_type, svm_type, LibsvmModels.read()",
    "nr_class 3, nr_class 4, needs 4",
    "7 -1 2, 7 -1 7, appears twice",
    "nr_feature 1, nr_feature 2000000000, cut off",
    "nr_feature 1, nr_feature 0, line 8",
    "nr_feature 1, nr_feature -1, line 4",
    "0.5 -2, nan -2, line 7",
    "0.5 -2, 0.5x -2, 0.5x",
    "0.5 -2, 0.5, 2 weights"
  })
  void aFaultIsNamed(String good, String bad, String message) throws IOException {
    Path file = file(TEXT.replace(good, bad));
    assertThatThrownBy(() -> LiblinearModels.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
