package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fenchel.Prerequisites;
import org.fenchel.io.data.DataFile;
import org.fenchel.io.data.TrainingData;
import org.fenchel.io.libsvm.LibsvmModels;
import org.fenchel.solver.Options;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmModel;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PredictTest {
  @TempDir Path folder;
  private Path model = Path.of("");
  private Path out = Path.of("");

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("data"), text);
  }

  /** The one component is (0.6, 0.8), on which cats are at 5 and dogs at 20. */
  @BeforeEach
  void trainOnCatsAndDogs() throws IOException {
    model = folder.resolve("model");
    out = folder.resolve("out");
    TrainingData data =
        DataFile.of(write("x,y,kind\n3,4,cat\n12,16,dog\n9,0,ant\n"))
            .classes(List.of("cat", "dog"))
            .read()
            .reduce(1, Options.defaults());
    SvmModel trained = Svm.classifier(data.dataset()).solve(Options.defaults()).solution();
    try (OutputStream stream = Files.newOutputStream(model)) {
      LibsvmModels.write(trained, data.encoding(), stream, 1);
    }
  }

  @Test
  void theEncodingIsAppliedAndOtherClassesGetAHint() throws IOException {
    Path test = write("kind,y,x\ncat,1,7\ndog,25,0\ndog,4,3\nant,4,3\n");
    Run all = Run.fenchel("svm predict --confusion", test, model, out);
    assertThat(out).hasContent("cat\ndog\ncat\ncat\n");
    assertThat(all.err()).contains("1 of the 4 points", "--classes cat,dog");
    assertThat(all.out().lines())
        .containsExactly(
            "Accuracy = 50% (2/4) (classification)",
            "",
            "true \\ predicted  cat  dog  ant  correct",
            "cat                 1    0    0   100.0%",
            "dog                 1    1    0    50.0%",
            "ant                 1    0    0     0.0%");
    JsonNode json =
        Run.fenchel("svm predict --json --confusion --classes dog,cat", test, model, out).json(0);
    assertThat(json.get("confusion")).hasToString("[[1,0],[1,1]]");
    assertThat(json.get("classes")).hasToString("[\"cat\",\"dog\"]");
    assertThat(json.get("accuracy").asDouble()).isEqualTo(2 / 3.0);
  }

  @Test
  void dataWithoutLabelsHasPredictionsAndNoScore() throws IOException {
    Path test = write("x,y\n12,16\n3,4\n");
    assertThat(Run.fenchel("svm predict --json", test, model, out).json(0).get("accuracy").isNull())
        .isTrue();
    assertThat(out).hasContent("dog\ncat\n");
    assertThat(Run.fenchel("svm predict --confusion", test, model, out).err())
        .contains("no labels");
    assertThat(Run.fenchel("svm predict -b 1", test, model, out).err())
        .contains("Train it with -b 1");
  }

  @Test
  void libsvmPassesOverTheEncoding() throws IOException, InterruptedException {
    String peer = Prerequisites.program("svm-predict", "libsvm-tools");
    assertThat(Run.peer(peer, write("1 1:20\n0 1:5\n"), model, out)).contains("100% (2/2)");
  }
}
