package org.fenchel.cli.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * An input that changes under a job. The job asks whether it is abandoned once before it reads and
 * then as it solves, and the tests change the file in those calls.
 */
@DisabledOnOs(OS.WINDOWS)
class ChangingInputTest {
  /** The two have one length, and a model's labels tell which it was trained on. */
  private static final String OLD = "1 1:1\n2 1:-1\n";

  private static final String NEW = "3 1:1\n4 1:-1\n";

  @TempDir Path folder;
  private Path data;
  private Path model;
  private JobStorage storage = new LocalStorage();

  private interface Change {
    void at(int call) throws IOException;
  }

  @BeforeEach
  void writeData() throws IOException {
    data = Files.writeString(folder.resolve("data"), OLD);
    model = folder.resolve("model");
  }

  private JobOutcome train(Change change) {
    AtomicInteger calls = new AtomicInteger();
    Job job = new Job("test", 1, List.of("svm", "train", data.toString(), model.toString()));
    return JobRunner.run(
        job,
        storage,
        1,
        () -> {
          try {
            change.at(calls.incrementAndGet());
            return false;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private void assertTrainedOn(String content, JobOutcome outcome) throws Exception {
    byte[] hash = MessageDigest.getInstance("SHA-256").digest(content.getBytes(UTF_8));
    assertThat(outcome.exit()).as(outcome.message()).isZero();
    assertThat(outcome.reads().get(0).sha256()).isEqualTo(HexFormat.of().formatHex(hash));
    assertThat(Files.readString(model)).contains(content.equals(OLD) ? "label 1 2" : "label 3 4");
  }

  @Test
  void whileTheJobWaitsItsTurn() throws Exception {
    JobStorage disk = storage;
    // A job asks for its outputs after it has hashed its inputs, and before it waits.
    storage =
        (JobStorage)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {JobStorage.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("output") && Files.readString(data).equals(OLD)) {
                    Files.writeString(data, NEW);
                  }
                  return method.invoke(disk, arguments);
                });

    assertTrainedOn(NEW, train(call -> {}));
  }

  /** As on Spark, where a file that is elsewhere is read through a copy. */
  @Test
  void betweenItsStampAndItsCopyAndBackAfterwards() throws Exception {
    JobStorage disk = storage;
    storage =
        (JobStorage)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {JobStorage.class},
                (proxy, method, arguments) ->
                    method.getName().equals("input")
                        ? Files.copy(Files.writeString(data, NEW), folder.resolve("copy"))
                        : method.invoke(disk, arguments));

    JobOutcome outcome = train(call -> writeAt(2, call, OLD));

    assertTrainedOn(NEW, outcome);
    assertThat(outcome.reads().get(0).confirmed(disk)).as("the next call keeps it").isNull();
  }

  @Test
  void justBeforeTheRead() throws Exception {
    assertTrainedOn(NEW, train(call -> writeAt(1, call, NEW)));
  }

  @Test
  void duringTheSolve() throws Exception {
    assertTrainedOn(NEW, train(call -> writeAt(2, call, NEW)));
  }

  @Test
  void andBackWithItsOldTime() throws Exception {
    FileTime written = Files.getLastModifiedTime(data);
    JobOutcome outcome =
        train(
            call -> {
              writeAt(1, call, NEW);
              if (call == 2) {
                Files.setLastModifiedTime(Files.writeString(data, OLD), written);
              }
            });

    assertTrainedOn(OLD, outcome);
  }

  @Test
  void byALinkToItsFolderThatPointsElsewhereAndBack() throws Exception {
    Files.writeString(Files.createDirectory(folder.resolve("old")).resolve("data"), OLD);
    Files.writeString(Files.createDirectory(folder.resolve("new")).resolve("data"), NEW);
    Path link = Files.createSymbolicLink(folder.resolve("current"), Path.of("old"));
    data = link.resolve("data");
    JobOutcome outcome =
        train(
            call -> {
              if (call <= 2) {
                Files.delete(link);
                Files.createSymbolicLink(link, Path.of(call == 1 ? "new" : "old"));
              }
            });

    assertTrainedOn(OLD, outcome);
  }

  /** Only the first write to a mapped page sets the file's times. */
  @Test
  void throughAMemoryMap() throws Exception {
    try (FileChannel file =
        FileChannel.open(data, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      MappedByteBuffer map = file.map(FileChannel.MapMode.READ_WRITE, 0, OLD.length());
      map.put(0, OLD.getBytes(UTF_8));

      assertTrainedOn(NEW, train(call -> map.put(0, NEW.getBytes(UTF_8))));
    }
  }

  @Test
  void allTheTimeFailsTheJobAndLeavesTheEarlierOutput() throws IOException {
    Files.writeString(model, "earlier");

    JobOutcome outcome = train(call -> Files.writeString(data, OLD, StandardOpenOption.APPEND));

    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.message()).startsWith(data + ": it kept changing");
    assertThat(outcome.reads()).isEmpty();
    assertThat(model).hasContent("earlier");
  }

  private void writeAt(int wanted, int call, String content) throws IOException {
    if (call == wanted) {
      Files.writeString(data, content);
    }
  }
}
