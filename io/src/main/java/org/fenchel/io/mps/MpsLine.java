package org.fenchel.io.mps;

import java.io.IOException;
import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Encodings;
import org.fenchel.io.internal.TextSource;

/** A cursor over the lines of a file that are not blank. It finds their words, and copies none. */
final class MpsLine {
  /** More words than a line of data has before its comment. Further ones are only counted. */
  static final int KEPT_WORDS = 16;

  private final Path file;
  private final TextSource source;
  private final TextSource.Block block = new TextSource.Block();
  private final int[] wordStarts = new int[KEPT_WORDS];
  private final int[] wordEnds = new int[KEPT_WORDS];
  private int words;
  private int start;
  private int end;
  private int following;
  private long number;
  private boolean sawZero;

  MpsLine(Path file, TextSource source) {
    this.file = file;
    this.source = source;
  }

  /** Moves to the next line that has a word, or returns false at the end of the file. */
  boolean next() throws IOException {
    do {
      if (following == block.length()) {
        if (!source.next(block)) {
          return false;
        }
        following = 0;
      }
      number++;
      start = following;
      split(block.bytes());
    } while (words == 0);
    return true;
  }

  private void split(byte[] text) {
    int count = 0;
    int at = start;
    while (text[at] != '\n' && text[at] != '\r') {
      if (isBlank(text[at])) {
        sawZero |= text[at] == 0;
        at++;
        continue;
      }
      int from = at;
      do {
        at++;
      } while (!isBlank(text[at]));
      if (count < KEPT_WORDS) {
        wordStarts[count] = from;
        wordEnds[count] = at;
      }
      count++;
      end = at;
    }
    words = count;
    following = TextSource.nextLine(text, at, block.length());
  }

  static boolean isBlank(byte b) {
    return (b & 0xff) <= ' ';
  }

  byte[] bytes() {
    return block.bytes();
  }

  int start() {
    return start;
  }

  /** Returns where the last word ends. */
  int end() {
    return end;
  }

  int words() {
    return words;
  }

  int from(int word) {
    return wordStarts[word];
  }

  int to(int word) {
    return wordEnds[word];
  }

  boolean isIndented() {
    return wordStarts[0] > start;
  }

  String word(int word) {
    return Encodings.decode(bytes(), from(word), to(word));
  }

  /** Returns the text from a word on, which is empty if the line has no such word. */
  String rest(int word) {
    return word < words ? Encodings.decode(bytes(), from(word), end) : "";
  }

  long number() {
    return number;
  }

  Path file() {
    return file;
  }

  /** Returns whether there was a zero byte so far, as a crash leaves them in place of text. */
  boolean sawZero() {
    return sawZero;
  }

  InputException error(String cause) {
    return new InputException(file, number, cause);
  }
}
