package org.fenchel.io.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.fenchel.io.InputException;
import org.fenchel.io.libsvm.LibsvmModels;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.svm.Dataset;
import org.fenchel.svm.Projection;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataFileTest {
  private static final String TABLE = "a,b,kind\n1,2,dog\n3,4,cat\n5,6,émeu\n";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("|", "\n"));
  }

  private DataFile text(String text) throws IOException {
    return DataFile.of(write("some data", text));
  }

  private Path npy(String shape, boolean fortran, double... values) throws IOException {
    String header =
        "{'descr': '<f8', 'fortran_order': "
            + (fortran ? "True" : "False")
            + ", 'shape': "
            + shape
            + "}\n";
    ByteBuffer bytes =
        ByteBuffer.allocate(10 + header.length() + 8 * values.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) header.length());
    bytes.put(header.getBytes(StandardCharsets.US_ASCII)).asDoubleBuffer().put(values);
    return Files.write(folder.resolve(shape), bytes.array());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "||", "price|1|2|"})
  void withATargetNamedNothingIsTakenForLibsvmTextThatHasNoEntries(String text) {
    assertThatThrownBy(() -> text(text).target("price").realTargets().read())
        .isInstanceOf(InputException.class)
        .hasMessageNotContaining("LIBSVM");
  }

  private static double[] points(Dataset data) {
    return data.samples().dense().orElseThrow().toDoubleArray();
  }

  private static Dataset first(DataFile file, Encoding encoding) throws IOException {
    try (Batches batches = file.open(encoding, Options.defaults())) {
      return batches.next().orElseThrow();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TABLE,
        "Label;a;b|dog;1;2|cat;3;4|émeu;5;6",
        ",a,b,kind|0,1,2,dog|1,3,4,cat|2,5,6,émeu",
        "1 2 dog|3 4 cat|5 6 émeu"
      })
  void tablesStayDenseAndWordsAreNumberedInOrder(String text) throws IOException {
    TrainingData data = text(text).read();
    assertThat(points(data.dataset())).containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(data.dataset().labels()).containsExactly(1, 0, 2);
    assertThat(data.encoding().classNames()).containsExactly("cat", "dog", "émeu");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
  void wordsInLibsvmTextSurviveTheirEncoding(String charset) throws IOException {
    Path file = Files.write(folder.resolve("x.csv"), "è\né 1:2\n2nd 2:1\nè 0:1".getBytes(charset));
    TrainingData data = DataFile.of(file).read();
    assertThat(data.encoding().classNames()).containsExactly("2nd", "è", "é");
    assertThat(data.dataset().labels()).containsExactly(1, 2, 0, 1);
    assertThat(data.withoutIndexZero().dataset().samples().maxIndex()).isEqualTo(3);
    assertThat(first(text("é 5:1"), data.withoutIndexZero().encoding()).samples().maxIndex())
        .isEqualTo(6);
  }

  @Test
  void plainLibsvmTextNeedsNoEncoding() throws IOException {
    assertThat(text("+1 1:2|-1 2:1").read().withoutIndexZero().encoding()).isEqualTo(Encoding.NONE);
    assertThat(text("1 1:2|l 2:1").read().warnings())
        .singleElement()
        .asString()
        .contains("point 2");
  }

  @Test
  void predictionMatchesColumnsByNameOrByCount() throws IOException {
    Encoding encoding = text(TABLE).read().encoding();
    Dataset named = first(text("KIND,id,B,a|dog,x,2,1|ant,y,4,3"), encoding);
    assertThat(points(named)).containsExactly(1, 2, 3, 4);
    assertThat(named.labels()).containsExactly(1, 3);
    for (String unlabelled : List.of("b,a|2,1|4,3", "1,2|3,4", "a,b,kind|1,2,|3,4,")) {
      Dataset data = first(text(unlabelled), encoding);
      assertThat(points(data)).containsExactly(1, 2, 3, 4);
      assertThat(data.labels()[0]).isNaN();
    }
    assertThatThrownBy(() -> first(text("a,c|1,2"), encoding))
        .hasMessageContaining("no column \"b\"");
    assertThatThrownBy(() -> first(text("1,2,3,4|1,2,3,4"), encoding))
        .hasMessageContaining("trained on 2");
    Encoding oneFeature = text("x,y|1,0|2,1").read().encoding();
    assertThat(points(first(text("5|6"), oneFeature))).containsExactly(5, 6);
    Encoding labelFirst = text("7,1,2|8,3,4").target("1").read().encoding();
    assertThat(first(text("8,5,6|7,1,1"), labelFirst).labels()).containsExactly(8, 7);
  }

  @Test
  void arraysAreReadInEitherOrder() throws IOException {
    Dataset lastColumn = DataFile.of(npy("(2, 3)", true, 1, 3, 2, 4, 7, 8)).read().dataset();
    assertThat(points(lastColumn)).containsExactly(1, 2, 3, 4);
    assertThat(lastColumn.labels()).containsExactly(7, 8);
    DataFile images = DataFile.of(npy("(1, 2, 3)", true, 1, 4, 2, 5, 3, 6));
    assertThat(points(images.labels(npy("(1,)", false, 9)).read().dataset()))
        .containsExactly(1, 2, 3, 4, 5, 6);
    assertThatThrownBy(images::read).hasMessageContaining("DataFile.labels()");
    assertThatThrownBy(DataFile.of(npy("(1, 2)", false, Double.NaN, 1))::read)
        .hasMessageContaining("row 1, column 1");
    assertThatThrownBy(DataFile.of(npy("(2000000000, 9)", false, 1))::read)
        .hasMessageContaining("cut off");
  }

  @Test
  void idxBytesAreDividedBy255AndClassesAreSelected() throws IOException {
    Path images = folder.resolve("images");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(images))) {
      out.write(new byte[] {0, 0, 8, 3, 0, 0, 0, 3, 0, 0, 0, 1, 0, 0, 0, 2, 0, -1, 1, 1, 51, 0});
    }
    Path labels =
        Files.write(folder.resolve("labels"), new byte[] {0, 0, 8, 1, 0, 0, 0, 3, 9, 4, 2});
    DataFile file = DataFile.of(images).labels(labels);
    Dataset chosen = file.classes(List.of("+9", "2.0")).read().dataset();
    assertThat(points(chosen)).containsExactly(0, 1, 0.2, 0);
    assertThat(chosen.labels()).containsExactly(9, 2);
    assertThat(
            file.labels(write("words", "kind\r|b\r|\"a, b\"\r|b")).read().encoding().classNames())
        .containsExactly("a, b", "b");
    assertThatThrownBy(file.labels(write("few", "1|2"))::read).hasMessageContaining("2 labels");
    assertThatThrownBy(file.labels(write("nan", "1|nan|2"))::read).hasMessageContaining("line 2");
    assertThatThrownBy(file.classes(List.of("5"))::read)
        .hasMessageContaining("\"2\", \"4\", \"9\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "1 1:1|nan 1:2 ! line 2: the label \"nan\"",
        "1 1:1|1 1:2 1:3 ! line 2: the index 1 appears twice",
        "1:1 2:1 ! a label is missing",
        "1,2 1:1 ! the label \"1,2\"",
        "a,b,c|1,2,x|3,,y ! line 3, column \"b\"",
        "a,b,c|1,2,x|3,4,|5,6,y ! the label is missing",
        "a,b,c|u,2,x|v,4,y ! DataFile.ignore()",
        "| ! no points"
      })
  void badDataIsExplained(String text, String cause) throws IOException {
    assertThatThrownBy(text(text)::read)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aWordIsNoRealTarget() throws IOException {
    assertThatThrownBy(text("0.5 1:1|x 1:1").realTargets()::read).hasMessageContaining("line 2");
    assertThatThrownBy(text(TABLE).realTargets()::read).hasMessageContaining("line 2");
  }

  @Test
  void aModelKeepsAnyEncodingAndNoCutOfItsFilePasses() throws IOException {
    Encoding encoding =
        Encoding.NONE
            .classNames(List.of("a\n# fenchel end", "\"\\u0041\" \ud83d\ude00", ""))
            .selectedClasses(List.of(" "))
            .columns(new Columns(2, List.of("x:1", "y\r"), "z", 1))
            .projection(
                Projection.of(new int[] {0, 7}, Tensor.wrap(new double[] {Math.PI, -1e-300}, 2, 1)))
            .shifted(true);
    SvmModel model =
        Svm.classifier(text("0 1:1|1 1:-1").read().dataset()).solve(Options.defaults()).solution();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    LibsvmModels.write(model, encoding, out, 1);
    String whole = out.toString(StandardCharsets.US_ASCII);
    for (String saved : List.of(whole, whole.strip(), whole.replace("\n", "\r\n"))) {
      assertThat(LibsvmModels.readEncoded(write("model", saved), 1).encoding()).isEqualTo(encoding);
    }
    for (int length = whole.indexOf("SV\t") + 2;
        length < whole.length() - 1;
        length += length % 3 + 1) {
      Path cut = write("model", whole.substring(0, length));
      assertThatThrownBy(() -> LibsvmModels.read(cut, 1)).hasMessageContaining("cut off");
    }
    Path bare = write("model", whole.substring(0, whole.indexOf('#')));
    assertThatThrownBy(() -> LibsvmModels.read(bare)).hasMessageContaining("announces");
    Path later = write("model", whole.replace("encoding 1", "encoding 2"));
    assertThatThrownBy(() -> LibsvmModels.read(later)).hasMessageContaining("a later Fenchel");
  }

  @Test
  void probabilitiesAreWrittenInThePeersFormat() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PredictionWriter writer =
        new PredictionWriter(Encoding.NONE.classNames(List.of("é", "a b")), out);
    writer.writeLabels(new int[] {1, 0});
    writer.write(new double[] {0}, new double[][] {{1 / 3e5, 1 - 1 / 3e5}});
    writer.write(new double[] {1});
    assertThat(out.toString(StandardCharsets.UTF_8))
        .isEqualTo("labels \"a b\" é\né 3.33333e-06 0.999997\na b\n");
  }
}
