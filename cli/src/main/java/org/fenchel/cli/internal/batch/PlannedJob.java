package org.fenchel.cli.internal.batch;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * A job as it was planned.
 *
 * @param index its place among the jobs, from 0
 * @param text the one spelling of its words, by which a later call knows it
 * @param fault why it cannot run, or empty text
 */
record PlannedJob(
    int index, int line, String text, String fault, List<Use> reads, List<Use> writes) {
  /** A file by its name, and by the hash of its identity. */
  record Use(String name, long key) {}

  void write(DataOutputStream out) throws IOException {
    out.writeInt(line);
    write(text, out);
    write(fault, out);
    for (List<Use> uses : List.of(reads, writes)) {
      out.writeInt(uses.size());
      for (Use use : uses) {
        write(use.name(), out);
        out.writeLong(use.key());
      }
    }
  }

  private static void write(String text, DataOutputStream out) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static PlannedJob read(int index, DataInputStream in) throws IOException {
    return new PlannedJob(
        index, in.readInt(), readText(in), readText(in), readUses(in), readUses(in));
  }

  private static List<Use> readUses(DataInputStream in) throws IOException {
    List<Use> uses = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      uses.add(new Use(readText(in), in.readLong()));
    }
    return uses;
  }

  private static String readText(DataInputStream in) throws IOException {
    return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
  }
}
