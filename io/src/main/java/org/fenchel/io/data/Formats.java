package org.fenchel.io.data;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.StringTokenizer;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.internal.InputSize;
import org.fenchel.io.internal.TextSource;
import org.fenchel.io.table.Table;
import org.jspecify.annotations.Nullable;

/** Tells the format of a data file by its first bytes, and opens it once, as a pipe requires. */
final class Formats {
  private static final int HEAD = 1 << 16;

  private Formats() {}

  /** Opens the data for training, or for a model with the given encoding. */
  static PointSource open(DataFile data, @Nullable Encoding model, int threads, List<String> notes)
      throws IOException {
    InputStream opened = InputFiles.open(data.file);
    boolean handedOver = false;
    try {
      long capacity = InputSize.of(data.file, opened).atMost();
      PushbackInputStream in = new PushbackInputStream(opened, HEAD);
      byte[] head = peek(in, HEAD);
      refuseArchives(data.file, head);
      PointSource source;
      if (StoredArray.matches(head)) {
        InputFiles.allowAnyExpansion(opened);
        source = new ArraySource(data, model, StoredArray.open(data.file, in, capacity), notes);
      } else if (isLibsvm(data.file, head, expectsTable(data, model))) {
        source = new LibsvmSource(data, model, TextSource.of(data.file, in), threads);
      } else {
        return table(data, model, in, notes);
      }
      handedOver = true;
      return source;
    } finally {
      if (!handedOver) {
        opened.close();
      }
    }
  }

  private static boolean expectsTable(DataFile data, @Nullable Encoding model) {
    return data.namesColumns() || (model != null && model.columns().isPresent());
  }

  static byte[] peek(PushbackInputStream in, int length) throws IOException {
    byte[] head = in.readNBytes(length);
    in.unread(head);
    return head;
  }

  /** A pipe cannot be opened again, so its content waits in a file. */
  private static PointSource table(
      DataFile data, @Nullable Encoding model, InputStream in, List<String> notes)
      throws IOException {
    if (Files.isRegularFile(data.file)) {
      return new TableSource(data, model, Table.read(data.file, data.table), notes);
    }
    Path copy = Files.createTempFile("fenchel-pipe-", "");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      return new TableSource(data, model, Table.read(copy, data.table), notes);
    } catch (InputException e) {
      String message = Objects.toString(e.getMessage());
      String name = copy.toString();
      throw message.startsWith(name)
          ? new InputException(data.file, message.substring(name.length() + 2))
          : e;
    } finally {
      Files.delete(copy);
    }
  }

  private static void refuseArchives(Path file, byte[] head) throws InputException {
    String start = new String(head, 0, Math.min(head.length, 256), StandardCharsets.ISO_8859_1);
    if (start.startsWith("BZh") && start.startsWith("1AY&SY", 4)) {
      throw new InputException(file, "this is packed with bzip2. Unpack it with bunzip2.");
    }
    if (start.startsWith("\3757zXZ")) {
      throw new InputException(file, "this is packed with xz. Unpack it with unxz.");
    }
    if (start.startsWith("PK\3\4") && start.contains(".npy")) {
      throw new InputException(file, "this is an .npz archive. Unzip it, and name a .npy file.");
    }
    if (start.startsWith("svm_type ") || start.startsWith("solver_type ")) {
      throw new InputException(file, "this is a model, not data. The data comes first.");
    }
  }

  /** The first line of several words decides. Lone words are labels, unless a table is expected. */
  private static boolean isLibsvm(Path file, byte[] head, boolean expectsTable) throws IOException {
    String magic = new String(head, 0, Math.min(head.length, 4), StandardCharsets.ISO_8859_1);
    boolean workbook = magic.equals("PK\3\4") || magic.equals("\320\317\21\340");
    if (workbook) {
      return false;
    }
    TextSource.Block block = new TextSource.Block();
    try (TextSource text = TextSource.of(file, new ByteArrayInputStream(head))) {
      if (!text.next(block)) {
        return !expectsTable;
      }
    }
    byte[] bytes = block.bytes();
    for (int at = 0, next; at < block.length(); at = next) {
      next = TextSource.nextLine(bytes, at, block.length());
      String line = new String(bytes, at, next - at, StandardCharsets.ISO_8859_1);
      int comment = line.indexOf('#');
      StringTokenizer words = new StringTokenizer(comment < 0 ? line : line.substring(0, comment));
      String label = words.hasMoreTokens() ? words.nextToken() : "";
      if (words.hasMoreTokens()) {
        String entry = words.nextToken();
        boolean cells = label.contains(",") || label.contains(";");
        // After a date, 12:30 is a time of day.
        boolean date =
            label.length() >= 8
                && DecimalScanner.isDigit((byte) label.charAt(0))
                && Double.isNaN(DecimalScanner.parse(label));
        return isEntry(entry) && !date && !(cells && (entry.contains(",") || entry.contains(";")));
      }
      if (label.contains(",") || label.contains(";") || label.contains("|")) {
        return false;
      }
    }
    return !expectsTable;
  }

  private static boolean isEntry(String word) {
    int colon = word.indexOf(':');
    return colon > 0
        && (word.startsWith("qid:")
            || !Double.isNaN(DecimalScanner.parse(word.substring(0, colon))));
  }
}
