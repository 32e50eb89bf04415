package org.fenchel.io.libsvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Predictor;
import org.fenchel.svm.Samples;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmContract;
import org.fenchel.svm.SvmModel;
import org.fenchel.svm.SvmType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LibsvmModelsTest {
  private static final String MODEL =
      """
      svm_type c_svc
      kernel_type polynomial
      degree 2
      gamma 0.5
      coef0 1
      nr_class 2
      total_sv 2
      rho -0.25
      label 7 -3
      nr_sv 1 1
      SV
      0.5 1:2\s
      -0.5 2:0.125\s
      """;

  @TempDir Path folder;

  private SvmModel read(String text) throws IOException {
    return LibsvmModels.read(Files.writeString(folder.resolve("model"), text));
  }

  @Test
  void aModelDecidesByItsFormulaAndIsWrittenBackAsItWas() throws IOException {
    String text = MODEL.replace("nr_sv", "probA -1\nprobB 0.1\nnr_sv");
    SvmModel model = read(text.replace("\n", "\r\n"));
    try (Predictor predictor = model.predictor(Options.defaults())) {
      // 0.5·(0.5·2 + 1)² − 0.5·(0.5·4 + 1)² + 0.25
      Samples point = Samples.of(Tensor.wrap(new double[] {1, 32}, 1, 2));
      assertThat(predictor.decisionValues(point)[0]).containsExactly(-2.25);
      assertThat(predictor.predict(point)).containsExactly(-3);
      assertThat(predictor.probabilities(point)[0][0])
          .isCloseTo(1 / (1 + Math.exp(2.35)), within(1e-15));
    }
    LibsvmModels.write(model, folder.resolve("copy"));
    assertThat(Files.readString(folder.resolve("copy"))).isEqualTo(text);
  }

  @Test
  void aCutInTheLastLineIsNoticedButAMissingLineBreakIsNot() throws IOException {
    assertThat(read(MODEL.substring(0, MODEL.length() - 1)).supportVectors().values())
        .endsWith(0.125);
    assertThatThrownBy(() -> read(MODEL.substring(0, MODEL.length() - 3)))
        .hasMessageContaining("cut off");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void aTrainedModelSurvivesTheFileBitForBit(int classes) throws IOException {
    SvmModel model =
        Svm.classifier(SvmContract.dataset(SvmContract.clouds(700, 4, 4, classes), classes))
            .solve()
            .solution();
    LibsvmModels.write(model, folder.resolve("model"));
    assertThat(LibsvmModels.read(folder.resolve("model")))
        .usingRecursiveComparison()
        .ignoringFields("parts.supportVectors.columns", "supportRows")
        .isEqualTo(model);
  }

  @Test
  void aRegressionSurvivesTheFileWithItsLaplaceScale() throws IOException {
    Dataset data = SvmContract.dataset(SvmContract.clouds(60, 4, 4, 3), 3);
    SvmModel model = Svm.nuRegressor(data, 0.5).probabilities(true).solve().solution();
    LibsvmModels.write(model, folder.resolve("model"));
    SvmModel copy = LibsvmModels.read(folder.resolve("model"));
    assertThat(copy.type()).isEqualTo(SvmType.NU_SVR);
    assertThat(copy.laplaceScale()).isPresent().isEqualTo(model.laplaceScale());
    assertThat(copy.predict(data.samples())).containsExactly(model.predict(data.samples()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "c_svc | svdd | line 1: svm_type \"svdd\" is not supported",
        "polynomial | precomputed | must begin with 0:N",
        "rho -0.25 | probB -0.25 | no line \"rho\"",
        "gamma 0.5 | gamma nan | line 4: \"nan\"",
        "gamma 0.5 | '' | no line \"gamma\"",
        "nr_class 2 | nr_class 2000000000 | line 9: label has 2 values",
        "total_sv 2 | total_sv 3 | nr_sv adds up to 2",
        "nr_sv 1 1 | nr_sv 3 -1 | line 10: nr_sv cannot be -1",
        "rho -0.25 | rho | line 8: rho has 0 values",
        "-0.5 2:0.125 | '' | cut off",
        "-0.5 2:0.125 | 2:0.125 | line 13: a coefficient is missing",
        "svm_type c_svc | 1 1:0.5 | Is this a model file?"
      })
  void anInconsistentModelIsRefused(String part, String replacement, String cause) {
    assertThatThrownBy(() -> read(MODEL.replace(part, replacement)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
