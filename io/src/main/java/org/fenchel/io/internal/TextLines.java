package org.fenchel.io.internal;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The lines of a {@link TextSource} as strings, for files and headers that are read at leisure. */
public final class TextLines {
  private final TextSource source;
  private final TextSource.Block block = new TextSource.Block();
  private int at;
  private long number;

  public TextLines(TextSource source) {
    this.source = source;
  }

  /** Returns the next line that is not empty, without its line break, or null at the end. */
  public @Nullable String next() throws IOException {
    while (true) {
      if (at == block.length()) {
        at = 0;
        if (!source.next(block)) {
          at = block.length();
          return null;
        }
      }
      byte[] bytes = block.bytes();
      int start = at;
      at = TextSource.nextLine(bytes, start, block.length());
      number++;
      int end = at;
      while (end > start && (bytes[end - 1] == '\n' || bytes[end - 1] == '\r')) {
        end--;
      }
      if (end > start) {
        return Encodings.decode(bytes, start, end);
      }
    }
  }

  /** Returns the words before any {@code #} on the next line that has some, or none at the end. */
  public Words nextWords() throws IOException {
    Words words = new Words("", 0);
    for (String line; words.isEmpty() && (line = next()) != null; ) {
      int comment = line.indexOf('#');
      words = new Words(line, comment < 0 ? line.length() : comment);
    }
    return words;
  }

  /** Returns the number of the latest line, counted from 1. */
  public long number() {
    return number;
  }

  /** Hands the lines that were not read back to the source, for another reader to go on with. */
  public void release() {
    source.unread(block, at);
    at = block.length();
  }
}
