package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.fenchel.cli.internal.Interruption;
import org.fenchel.cli.internal.batch.Job;
import org.fenchel.cli.internal.batch.JobOutcome;
import org.fenchel.cli.internal.batch.JobRunner;
import org.fenchel.cli.internal.batch.LocalStorage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ctrl-C and time limits reach every command. {@link SignalTest} sends a real signal. */
class CancellationTest {
  @TempDir static Path inputs;
  @TempDir Path folder;

  @BeforeAll
  static void writeInputs() throws IOException {
    Inputs.writeAll(inputs);
  }

  static List<String> solves() {
    return List.of(
        "denoise @image.png >out.png",
        "denoise @image.png >out.png --noise poisson",
        "deblur @image.png >out.png --psf disk:1",
        "inpaint @holes.png >out.png --mask @mask.png",
        "inpaint @holes.png >out.png --mask @mask.png --prior fourier --method greedy",
        "mri @kspace.npy >out.npy",
        "svm train @points.txt >out",
        "svm train -b 1 @points.txt >out",
        "svm train -v 2 @points.txt",
        "svm train --lambda 1 @two-classes.txt >out",
        "svm tune -c 1,2 -g 1 -v 2 @points.txt >out",
        "linear train @points.txt >out",
        "linear train -v 2 @points.txt",
        "linear train -s 2 -C @points.txt",
        "regress train @points.txt >out --alpha 0.01",
        "regress train @points.txt >out",
        "regress train @points.txt >out --penalty lasso --cv 3",
        "complete @ratings.csv >out.csv --lambda 1",
        "complete @ratings.csv >out.csv",
        "solve @transport.mps --method simplex",
        "solve @transport.mps --method pdhg",
        "solve @dispatch.qps --method interior",
        "portfolio @prices.csv",
        "portfolio @prices.csv --frontier 5");
  }

  private Object[] words(String command) {
    return Inputs.command(command, inputs, folder);
  }

  @ParameterizedTest
  @MethodSource("solves")
  void ctrlCStopsTheSolveAndNotTheProcess(String command) throws IOException {
    Interruption ctrlC = new Interruption();
    Run.interruptedBy(ctrlC, words(command + " --max-iter 1"));
    assertThat(ctrlC.request()).as("the command has said that it solves").isTrue();

    Run run = Run.interruptedBy(ctrlC, words(command + " --json"));

    assertThat(run.json(3).get("status").asText()).isEqualTo("cancelled");
  }

  @ParameterizedTest
  @MethodSource("solves")
  void aJobHasItsTimeLimit(String command) {
    Job job = new Job("test", 1, Run.words(words(command + " --time-limit 0")));

    JobOutcome outcome = JobRunner.run(job, new LocalStorage(), 1, () -> false);

    assertThat(outcome.json()).as(outcome.message()).startsWith("{\"status\":\"time_limit\"");
  }

  @ParameterizedTest
  @MethodSource("solves")
  void aSolveOfAnInterruptedBatchEndsUnfinishedAndWritesNothing(String command) {
    assertThat(abandonedAfter(1, command).exit()).isIn(1, 3);
    assertThat(folder).isEmptyDirectory();
  }

  /** The second question comes as the output is begun, and the third with the first points. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "svm predict @points.txt @c-svc.model >out",
        "linear predict @points.txt @shifted.model >out",
        "regress predict @flowers.csv @lasso.model >out",
        "svm scale @points.txt --out >out"
      })
  void soDoesAJobThatStreamsItsData(String command) {
    assertThat(abandonedAfter(command.startsWith("svm scale") ? 3 : 2, command).message())
        .contains("interrupted");
    assertThat(folder).isEmptyDirectory();
  }

  private JobOutcome abandonedAfter(int questions, String command) {
    AtomicInteger asked = new AtomicInteger();
    Job job = new Job("test", 1, Run.words(words(command)));
    return JobRunner.run(job, new LocalStorage(), 1, () -> asked.incrementAndGet() > questions);
  }

  @Test
  void eachImageOfAFolderGetsTheTimeLimit() throws IOException {
    Path images = Files.createDirectory(folder.resolve("in"));
    Files.copy(inputs.resolve("image.png"), images.resolve("a.png"));
    Files.copy(inputs.resolve("image.png"), images.resolve("b.png"));

    Run.fenchel("denoise", images, folder.resolve("out"), "--time-limit 0 --json").json(3);

    assertThat(BatchFiles.lines(folder.resolve("out/.fenchel-results.jsonl")))
        .map(line -> line.get("status"))
        .map(JsonNode::asText)
        .containsExactly("time_limit", "time_limit");
  }
}
