package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.io.internal.TextLines;
import org.fenchel.io.internal.TextSource;

/** A text file of jobs: UTF-8, UTF-16 or Windows-1252, gzipped or not, with any line ends. */
public record JobFile(String name, JobStorage storage) implements JobSource {
  private static final int LONGEST_LINE = 1 << 20;

  @Override
  public String place(int line) {
    return name + ", line " + line + ": ";
  }

  @Override
  public void read(Sink sink) throws IOException {
    Path file = storage.input(name);
    if (Files.isRegularFile(file)) {
      // Planning a line takes a millisecond, so a file that will be refused is refused first.
      read(file, (number, line) -> {});
    }
    read(file, sink);
  }

  private void read(Path file, Sink sink) throws IOException {
    try (TextSource text = TextSource.open(file)) {
      TextLines lines = new TextLines(text);
      for (String line = lines.next(); line != null; line = lines.next()) {
        int number = (int) Math.min(Integer.MAX_VALUE, lines.number());
        if (line.indexOf(0) >= 0 || line.length() > LONGEST_LINE) {
          throw new IllegalArgumentException(
              place(number) + "this is not text with one command on each line.");
        }
        // Files that were joined have a byte-order mark on more lines than the first.
        sink.accept(number, line.startsWith("\ufeff") ? line.substring(1) : line);
      }
    }
  }
}
