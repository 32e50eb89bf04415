package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a batch does with its lines in one call. */
class BatchTest {
  private BatchFiles batch;

  @BeforeEach
  void makeInputs(@TempDir Path folder) throws IOException {
    batch = new BatchFiles(folder);
    batch.image("a.png", 24, 1);
    Files.write(batch.file("data"), Files.readAllLines(Run.DIGITS).subList(0, 60));
  }

  @Test
  void everyJobGivesTheFilesAndTheJsonOfItsCommandAlone() throws Exception {
    Files.copy(Run.EXAMPLES.resolve("transport.mps"), batch.file("lp.mps"));
    Files.copy(Run.EXAMPLES.resolve("prices.csv"), batch.file("prices.csv"));
    List<String> jobs =
        List.of(
            "solve ~/lp.mps --solution ~/plan.csv",
            "portfolio ~/prices.csv --weights ~/weights.csv",
            "denoise ~/a.png ~/1.npy --lambda 0.2 --tv anisotropic",
            "denoise ~/1.npy ~/2.png --lambda 0.01",
            "degrade ~/2.png ~/3.png --keep 0.5 --mask ~/mask.png",
            "inpaint ~/3.png ~/4.png --mask ~/mask.png --tol 0.1",
            "svm train -c 4 -w1 2 ~/data ~/svm.model",
            "svm predict ~/data ~/svm.model ~/svm.out",
            "linear train -s 2 ~/data ~/linear.model",
            "linear train -v 2 ~/data",
            "linear train -v 3 ~/data",
            "regress train ~/data ~/lasso.json --alpha 0.1",
            "regress predict ~/data ~/lasso.json ~/lasso.out");
    batch.write(jobs.toArray(String[]::new));
    assertThat(batch.ran(0)).isEqualTo(jobs.size());
    Map<String, String> together = batch.contents();
    List<JsonNode> lines = batch.lines();
    for (int i = 0; i < jobs.size(); i++) {
      ObjectNode line = (ObjectNode) lines.get(i);
      assertThat(line.get("version").asInt()).isEqualTo(1);
      assertThat(line.get("line").asInt()).isEqualTo(i + 1);
      for (JsonNode output : line.get("writes")) {
        Path file = Path.of(output.get("path").asText());
        assertThat(output.get("sha256").asText())
            .isEqualTo(
                HexFormat.of()
                    .formatHex(
                        MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file))));
        Files.delete(file);
      }
      Object[] words =
          Arrays.stream((jobs.get(i) + " --json").split(" "))
              .map(word -> word.startsWith("~/") ? (Object) batch.file(word.substring(2)) : word)
              .toArray();
      ObjectNode alone = (ObjectNode) Run.fenchel(words).json(0);
      List<String> times = List.of("solve_seconds", "predict_seconds");
      line.remove(List.of("version", "line", "exit", "job", "message", "reads", "writes"));
      assertThat(line.remove(times)).isEqualTo(alone.remove(times));
    }
    assertThat(batch.contents()).isEqualTo(together);
  }

  @Test
  void scalingWritesToAFileWhatItWouldPrint() throws IOException {
    batch.write(
        "svm scale -l 0 ~/data --out ~/scaled", "svm scale ~/data", "svm train ~/scaled ~/m");
    batch.ran(3);
    assertThat(batch.column("exit")).containsExactly(0, 2, 0);
    assertThat(batch.lines().get(1).get("message").asText()).contains("--out");
    assertThat(Files.readString(batch.file("scaled")))
        .isEqualTo(Run.fenchel("svm scale -l 0", batch.file("data")).out());
  }

  @Test
  void aCorruptInputFailsItsJobAndThoseThatNeedItButNoOther() throws IOException {
    byte[] png = Files.readAllBytes(batch.file("a.png"));
    Files.write(batch.file("cut.png"), Arrays.copyOf(png, png.length / 2));
    batch.image("stale.png", 24, 2);
    batch.write(
        "denoise ~/a.png ~/1.png --lambda 0.1",
        "denoise ~/cut.png ~/stale.png --lambda 0.1",
        "denoise ~/stale.png ~/3.png --lambda 0.1",
        "denoise ~/3.png ~/4.png --lambda 0.1",
        "denoise ~/a.png ~/5.png --lambda 0.1 --max-iter 1",
        "denoise ~/5.png ~/6.png --lambda 0.1");
    Run run = batch.run();
    assertThat(run.json(3).get("failed").asInt()).isEqualTo(3);
    assertThat(run.err()).contains("jobs.txt, line 2: ", "cut.png: the PNG is cut off");
    assertThat(batch.column("exit")).containsExactly(0, 2, 2, 2, 3, 0);
    assertThat(batch.lines().get(1).get("message").asText()).contains("cut off");
    assertThat(batch.lines().get(2).get("message").asText()).contains("line 2 did not write");
    assertThat(batch.names()).contains("1.png", "6.png").doesNotContain("3.png", "4.png");

    Files.write(batch.file("cut.png"), png);
    assertThat(batch.ran(3)).isEqualTo(3);
    assertThat(batch.column("exit")).containsExactly(0, 0, 0, 0, 3, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          denoise ~/a.png ~/x.png --lamda 1          | Did you mean --lambda
          denoise ~/a.png "x.png                     | is not closed
          denoise ~/a.png ~/x.png ; touch ~/y        | Unmatched
          denoise ~/a.png ~/x.png > ~/y              | Unmatched
          denoise @~/jobs.txt ~/x.png                | no such file
          denoise $HOME ~/x.png                      | $HOME: no such file
          denoise ~/a.png ~/./a.png                  | also an input
          denoise ~/. ~/x.png                        | this is a folder
          denoise ~/a.png ~/nowhere/x.png            | the folder does not exist
          svm train ~/data /dev/stdout               | a job takes files
          denoise --help                             | nothing to run
          svm                                        | nothing to run
          batch ~/jobs.txt --out ~/y                 | a batch cannot be a job
          backends --tune                            | cannot be a job
          """)
  void aLineThatIsNoJobFailsAlone(String line, String message) throws IOException {
    batch.write(line, "degrade ~/a.png ~/good.png --sigma 0.1");
    assertThat(batch.run().err()).contains("line 1: ", message).hasLineCount(1);
    assertThat(batch.column("exit")).containsExactly(2, 0);
    assertThat(batch.lines().get(0).get("message").asText()).contains(message);
    assertThat(batch.names())
        .containsExactly("a.png", "data", "good.png", "jobs.txt", "results.jsonl");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          denoise ~/a.png ~/x.png | denoise ~/a.png ~/./x.png                  | line 2: .* also written by line 1
          denoise ~/a.png ~/x.png | denoise ~/a.png ~/link.png                 | line 2: .* also written by line 1
          denoise ~/a.png ~/x.png | svm train ~/data ~/m --plot ~/x.png        | line 2: .* also written by line 1
          svm train ~/data        | linear train ~/data                        | line 2: data.model is also written
          deblur ~/a.png ~/y.png --psf ~/x.png | denoise ~/a.png ~/x.png       | line 1: .* written later, by line 2
          denoise ~/a.png ~/x.png | svm train ~/data ~/jobs.txt                | line 2: .* the batch's own file
          denoise ~/a.png ~/x.png | svm train ~/data ~/results.jsonl           | line 2: .* the batch's own file
          denoise ~/a.png ~/x.png | svm train ~/results.jsonl ~/m              | line 2: .* cannot take the batch's results
          """)
  void linesThatContradictEachOtherAreRefusedBeforeAnyRuns(
      String first, String second, String message) throws IOException {
    Files.createSymbolicLink(batch.file("link.png"), Path.of("x.png"));
    batch.write(first, second);
    Run run = batch.run();
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).containsPattern(message).hasLineCount(1);
    assertThat(batch.names()).containsExactly("a.png", "data", "jobs.txt", "link.png");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false,true",
    "UTF-8,true,false",
    "UTF-16LE,true,false",
    "UTF-16BE,false,true",
    "windows-1252,false,false"
  })
  void aJobFileIsReadHoweverItWasSaved(String charset, boolean marked, boolean gzipped)
      throws IOException {
    batch.write(
        "# café",
        "",
        "fenchel\tdegrade ~/a.png ~/b\\ c.png  --sigma '0.1' # it's grey",
        " ",
        "\"svm\" train --classes café ~/data ~/m");
    String text = (marked ? "\ufeff" : "") + Files.readString(batch.jobs()).replace("\n", "\r\n");
    try (OutputStream file = Files.newOutputStream(batch.jobs());
        OutputStream out = gzipped ? new GZIPOutputStream(file) : file) {
      out.write(text.getBytes(Charset.forName(charset)));
    }
    batch.ran(3);
    assertThat(batch.column("line")).containsExactly(3, 5);
    assertThat(batch.file("b c.png")).exists();
    assertThat(batch.lines().get(1).get("job").asText()).startsWith("svm train --classes 'café' ");
  }

  @Test
  void aFileThatIsNotOursIsNeverTakenForResults() throws IOException {
    batch.write("degrade ~/a.png ~/b.png --sigma 0.1");
    for (String text :
        List.of(
            "notes",
            "{\"a\":1}\n",
            "{\"version\":1,\"weights\":[]}",
            "{\"version\":2,\"line\":1}\n")) {
      Files.writeString(batch.results(), text);
      Run run = batch.run();
      assertThat(run.exit()).isEqualTo(2);
      assertThat(run.err()).contains("results.jsonl, line 1: ");
      assertThat(Files.readString(batch.results())).isEqualTo(text);
    }
    assertThat(Run.fenchel("batch", batch.jobs(), "--out", batch.jobs()).err())
        .contains("this is the job file");
    assertThat(Run.fenchel("batch", batch.file("a.png"), "--out", batch.results()).err())
        .contains("not text");
    batch.write("# nothing");
    assertThat(batch.run().err()).contains("there are no jobs");
  }

  @Test
  void aLongChainRunsInOrderPastTheWindowOfJobsInMemory() throws IOException {
    batch.image("0.png", 2, 1);
    batch.write(
        IntStream.range(0, 600)
            .mapToObj(i -> "denoise ~/" + (i - i % 50) + ".png ~/" + (i + 1) + ".png --lambda 0")
            .toArray(String[]::new));
    assertThat(batch.ran(0)).isEqualTo(600);
    assertThat(batch.column("line")).isEqualTo(IntStream.rangeClosed(1, 600).boxed().toList());
    assertThat(batch.ran(0)).isZero();
  }
}
