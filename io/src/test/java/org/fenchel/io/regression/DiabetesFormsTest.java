package org.fenchel.io.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.fenchel.Prerequisites;
import org.fenchel.io.data.DataFile;
import org.fenchel.regression.Penalty;
import org.fenchel.regression.RegressionModel;
import org.fenchel.solver.Result;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The diabetes table gives the same lasso however it is saved, and in whatever unit. */
class DiabetesFormsTest {
  @TempDir Path folder;
  private Path original;
  private String text;

  @BeforeEach
  void read() throws IOException {
    original = Prerequisites.data("regression/diabetes.tab.txt");
    text = Files.readString(original).replace("\r", "");
  }

  private static Result<RegressionModel> lasso(Path file, double alpha) throws IOException {
    return RegressionData.of(DataFile.of(file).realTargets().read())
        .problem()
        .penalty(Penalty.lasso())
        .alpha(alpha)
        .solve();
  }

  private Path saved(String content, String charset) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "diabète ", ".csv"), content, Charset.forName(charset));
  }

  private Path workbook() throws IOException {
    Path file = folder.resolve("diabetes.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Patients");
      List<String> lines = text.lines().toList();
      for (int row = 0; row < lines.size(); row++) {
        String[] cells = lines.get(row).split("\t");
        for (int column = 0; column < cells.length; column++) {
          if (row == 0) {
            sheet.value(row, column, cells[column]);
          } else {
            sheet.value(row, column, Double.parseDouble(cells[column]));
          }
        }
      }
    }
    return file;
  }

  private String withTarget(DoubleFunction<String> spelling) {
    return Pattern.compile("(?m)(?<=\t)[0-9.]+$")
        .matcher(text)
        .replaceAll(cell -> spelling.apply(Double.parseDouble(cell.group())));
  }

  @Test
  void everyFormGivesTheSameCoefficients() throws IOException {
    String csv = text.replace('\t', ',');
    String german = text.replace('\t', ';').replace('.', ',');
    Path zipped = folder.resolve("diabetes.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
      out.write(csv.getBytes(StandardCharsets.UTF_8));
    }
    List<Path> forms =
        List.of(
            saved(csv, "UTF-8"),
            saved("\ufeff" + csv.strip().replace("\n", "\r\n"), "UTF-8"),
            saved(csv.replace("\n", "\n\n"), "UTF-8"),
            saved(german.replace("AGE", "Âge"), "windows-1252"),
            saved(text, "UTF-16"),
            saved("Diabetes study\n\n" + csv.toLowerCase(Locale.ROOT), "UTF-8"),
            saved(csv.substring(csv.indexOf('\n') + 1), "UTF-8"),
            saved(german.replaceAll("[^;\n]+", "\"$0\"").replace(';', ','), "UTF-8"),
            zipped,
            workbook());
    double[] expected = lasso(original, 1).solution().coefficients();
    for (Path form : forms) {
      assertThat(lasso(form, 1).solution().coefficients())
          .as("form %d", forms.indexOf(form))
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1e-6|%.6e", "1e6|%,.2f"})
  void anotherUnitOfTheTargetRescalesTheLasso(double factor, String format) throws IOException {
    Result<RegressionModel> plain = lasso(original, 1);
    Result<RegressionModel> scaled =
        lasso(
            saved(withTarget(y -> String.format(Locale.ROOT, format, y * factor)), "UTF-8"),
            factor);
    assertThat(scaled.iterations()).isCloseTo(plain.iterations(), within(1L));
    assertThat(Arrays.stream(scaled.solution().coefficients()).map(w -> w / factor).toArray())
        .containsExactly(plain.solution().coefficients(), within(1e-6));
  }
}
