package org.fenchel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Files that would exhaust a machine, given to every command in a JVM with a heap of 128 MB. The
 * readers' limits are shares of the heap.
 */
class BombsTest {
  @TempDir Path folder;

  /** Runs in the small JVM, and prints each refusal that is not a clear one. */
  public static void main(String[] arguments) throws IOException {
    Path inputs = Path.of(arguments[0]);
    try (Stream<Path> bombs = Files.list(inputs.resolve("bombs"))) {
      for (Path bomb : bombs.sorted().toList()) {
        for (Slot slot : Slot.all()) {
          check(bomb, slot.command(inputs, bomb, inputs.resolve(slot.output())));
        }
        check(bomb, "batch", bomb, "--out", inputs.resolve("out.jsonl"));
      }
    }
    System.out.print("done");
  }

  private static void check(Path bomb, Object... command) {
    Run run = Run.fenchel(command);
    if (run.exit() != 2 || !run.err().contains(bomb.toString()) || run.err().length() > 600) {
      System.out.printf("%s: exit %d, %.600s%n", Run.words(command), run.exit(), run.err());
    }
  }

  @Test
  void everyBombIsRefusedAsBadInput() throws Exception {
    Inputs.writeAll(folder);
    writeBombs(Files.createDirectory(folder.resolve("bombs")));
    ProcessBuilder small = Run.process("-Xmx128m", folder);
    small
        .command()
        .replaceAll(word -> word.equals(Main.class.getName()) ? BombsTest.class.getName() : word);

    Run run = Run.of(small);

    assertThat(run.out()).as(run.err()).isEqualTo("done");
  }

  private static void writeBombs(Path bombs) throws IOException {
    Map<String, String> units =
        Map.of(
            "zeros", "\0", "digits", "1", "commas", ",", "breaks", "\n", "rows", "1 1:1\n", "cells",
            "1,2,3\n", "notes", "# a\n");
    for (Map.Entry<String, String> unit : units.entrySet()) {
      byte[] member = Inputs.gzip(ascii(unit.getValue().repeat(1 << 21)));
      try (OutputStream out = Files.newOutputStream(bombs.resolve(unit.getKey() + ".gz"))) {
        for (int copy = 0; copy < 1000; copy++) {
          out.write(member);
        }
      }
    }
    Files.write(bombs.resolve("line"), ascii("1.5,".repeat(5 << 19)));
    Files.write(
        bombs.resolve("huge.idx"),
        ByteBuffer.allocate(99)
            .putInt(0x803)
            .putInt(1 << 30)
            .putInt(1 << 15)
            .putInt(1 << 15)
            .array());
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (40000, 40000), }\n";
    Files.write(
        bombs.resolve("huge.npy"), ascii("\223NUMPY\1\0" + (char) header.length() + "\0" + header));
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(bombs.resolve("strings.xlsx")))) {
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      zip.write(ascii("<sst><si><t>" + "a".repeat(16 << 20)));
    }
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }
}
