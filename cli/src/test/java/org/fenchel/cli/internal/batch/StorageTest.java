package org.fenchel.cli.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Interruption;
import org.fenchel.io.internal.Drafts;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A batch on files that are elsewhere, with the calls that a cluster's module makes. */
class StorageTest {
  private static final String REMOTE = "far://host/";

  @TempDir Path remote;
  @TempDir Path copies;

  private final LocalStorage local = new LocalStorage();
  private final List<String> events = new ArrayList<>();

  private final class Far implements JobStorage, JobExecutor {
    private String real(String name) {
      return remote.resolve(name.replace(REMOTE, "")).toString();
    }

    @Override
    public String identity(String name) {
      return real(name);
    }

    @Override
    public @Nullable String stamp(String name) throws IOException {
      return local.stamp(real(name));
    }

    @Override
    public InputStream open(String name) throws IOException {
      return local.open(real(name));
    }

    @Override
    public Path input(String name) throws IOException {
      return Files.copy(Path.of(real(name)), output(name));
    }

    @Override
    public Path output(String name) throws IOException {
      return Files.createTempDirectory(copies, "").resolve(Path.of(name).getFileName());
    }

    @Override
    public void publish(String name, Path written) throws IOException {
      events.add("published " + name);
      Files.move(written, Path.of(real(name)), StandardCopyOption.REPLACE_EXISTING);
    }

    @Override
    public Lease lease(String name) {
      return new Lease() {
        @Override
        public Path file() {
          return Path.of(real(name));
        }

        @Override
        public void appended(byte[] lines) {
          new String(lines, StandardCharsets.UTF_8).lines().forEach(line -> events.add("recorded"));
        }
      };
    }

    @Override
    public JobStorage storage() {
      return this;
    }

    @Override
    public int capacity() {
      return 1;
    }

    @Override
    public void start(Job job, int company, Consumer<JobOutcome> answer) {
      answer.accept(JobRunner.run(job, this, 1, () -> false));
      answer.accept(JobOutcome.failure(1, "a second answer"));
    }

    @Override
    public void cancel() {}

    @Override
    public void close() {}
  }

  private static BatchCounts run(JobExecutor crew, String jobs, String results) throws IOException {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return new Batch(new JobFile(jobs, crew.storage()), results, crew)
        .run(new Console(nowhere, nowhere, false, new Interruption()), true);
  }

  @Test
  void jobsWorkOnCopiesAndAreRecordedOnceUnderTheirOwnNames() throws IOException {
    Files.writeString(remote.resolve("data"), "1 1:1\n-1 1:-1\n");
    Files.writeString(remote.resolve("bad"), "1 1:x\n");
    Files.writeString(
        remote.resolve("jobs"),
        "svm train ~data\nsvm predict ~data data.model ~out\nsvm predict ~bad data.model ~none"
            .replace("~", REMOTE));
    assertThat(run(new Far(), "jobs", "results").fields())
        .containsEntry("succeeded", 2)
        .containsEntry("failed", 1);
    assertThat(Files.readAllLines(remote.resolve("out"))).containsExactly("1", "-1");
    assertThat(events)
        .containsExactly(
            "published data.model", "published far://host/out", "recorded", "recorded", "recorded");
    assertThat(Files.readString(remote.resolve("results")))
        .contains("\"model\":\"data.model\"", "\"message\":\"far://host/bad, line 1")
        .doesNotContain(copies.toString());
    assertThat(run(new Far(), "jobs", "results").fields()).containsEntry("ran", 1);
  }

  @Test
  void theDraftsOfAKilledCallAreRemovedAndNoOthers() throws IOException {
    Path output = copies.resolve("model");
    Path jobs =
        Files.writeString(
            remote.resolve("jobs"),
            ShellWords.join(List.of("svm", "train", "none", output.toString())));
    String results = remote.resolve("results").toString();
    Drafts.markAs("another");
    Path foreign = Files.createFile(Drafts.beside(output));
    try (JobExecutor crew = new LocalExecutor(1, OptionalInt.empty())) {
      run(crew, jobs.toString(), results);
    }
    // The batch has left its mark on this thread.
    Path stale = Files.createFile(Drafts.beside(output));
    try (JobExecutor crew = new LocalExecutor(1, OptionalInt.empty())) {
      run(crew, jobs.toString(), results);
    }
    assertThat(stale).doesNotExist();
    assertThat(foreign).exists();
  }
}
