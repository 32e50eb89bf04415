package org.fenchel.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Parses one block of lines of the form {@code number… index:value…}, and keeps what it found. The
 * leading numbers are a point's label, or a support vector's coefficients.
 */
final class RowParser {
  /** One less than the largest {@code int}, so that the number of columns is one too. */
  static final int MAX_INDEX = Integer.MAX_VALUE - 1;

  private static final byte[] QUERY = "qid:".getBytes(StandardCharsets.US_ASCII);

  private final TextSource.Block block = new TextSource.Block();
  private final DecimalScanner scanner = new DecimalScanner();
  private final int leading;
  private final String leadingName;
  private final @Nullable Vocabulary vocabulary;
  private ByteBuffer view = ByteBuffer.allocate(0);
  private @Nullable String[] words = new String[0];
  private double[] heads = new double[0];
  private int[] rowEnds = new int[0];
  private int[] indices = new int[0];
  private double[] values = new double[0];
  private int rows;
  private int entries;
  private int maxIndex;
  private int lines;
  private int lineStart;

  /** What is wrong with the line that {@link #lines} counts last. */
  static final class Malformed extends Exception {
    private static final long serialVersionUID = 1;

    Malformed(String cause) {
      super(cause, null, false, false);
    }
  }

  RowParser(int leading, String leadingName, boolean allowWords) {
    vocabulary = allowWords ? new Vocabulary() : null;
    this.leading = leading;
    this.leadingName = leadingName;
  }

  TextSource.Block block() {
    return block;
  }

  /** Returns the number of lines read from the block. */
  int lines() {
    return lines;
  }

  /** Tells whether the line that was read last ends the block. */
  boolean isAtLastLine() {
    return TextSource.nextLine(block.bytes(), lineStart, block.length()) == block.length();
  }

  void parse() throws Malformed {
    byte[] text = block.bytes();
    view = ByteBuffer.wrap(text).order(ByteOrder.LITTLE_ENDIAN);
    // The shortest entry is four bytes, as in " 1:1".
    if (indices.length <= block.length() / 4) {
      indices = new int[text.length / 4 + 1];
      values = new double[indices.length];
    }
    rows = 0;
    entries = 0;
    maxIndex = -1;
    lines = 0;
    for (int at = 0; at < block.length(); at = TextSource.nextLine(text, at, block.length())) {
      lines++;
      lineStart = at;
      at = skipBlanks(text, at);
      if (!endsLine(text[at])) {
        at = row(text, at);
      }
    }
  }

  /** Adds what the last block held. */
  void appendTo(ParsedRows all) {
    all.addRows(rows, rowEnds, heads, words);
    all.addEntries(entries, indices, values, maxIndex);
  }

  long size() {
    return (long) rows * leading + entries;
  }

  private int row(byte[] text, int start) throws Malformed {
    if (rows == rowEnds.length) {
      rowEnds = Arrays.copyOf(rowEnds, 2 * rows + 16);
      heads = Arrays.copyOf(heads, rowEnds.length * leading);
      words = Arrays.copyOf(words, rowEnds.length);
    }
    int at = start;
    words[rows] = null;
    for (int k = 0; k < leading; k++) {
      double head = scanner.scan(text, at);
      int end = scanner.end();
      if (Double.isNaN(head) || !endsWord(text[end])) {
        end = endOfWord(text, at);
        head = Double.NaN;
        words[rows] = vocabulary == null ? null : vocabulary.find(view, at, end);
        if (words[rows] == null) {
          throw notLeading(text, at);
        }
      } else if (Double.isInfinite(head)) {
        throw notLeading(text, at);
      }
      heads[rows * leading + k] = head;
      at = skipBlanks(text, end);
    }
    if (text[at] == 'q'
        && Arrays.equals(
            text, at, Math.min(at + QUERY.length, text.length), QUERY, 0, QUERY.length)) {
      at = skipBlanks(text, endOfWord(text, at));
    }
    int first = entries;
    while (!endsLine(text[at])) {
      at = skipBlanks(text, plainEntries(text, at));
      at = endsLine(text[at]) ? at : entry(text, at);
    }
    if (!ascends(first)) {
      sort(first);
    }
    maxIndex = entries > first ? Math.max(maxIndex, indices[entries - 1]) : maxIndex;
    rowEnds[rows++] = entries;
    return at;
  }

  /**
   * Reads entries for as long as they are as plain as {@code 12:1} or {@code 345:-0.0078125}, with
   * one digit before the point and up to 15 after. Digits are taken eight at a time, because the
   * end of a loop over them is a branch that the processor cannot predict.
   */
  private int plainEntries(byte[] text, int start) {
    ByteBuffer bytes = view;
    int count = entries;
    int at = start;
    while (true) {
      long word = bytes.getLong(at);
      int length = Digits.count(word);
      int next = at + length;
      if (length == 0 || text[next] != ':') {
        break;
      }
      int index = (int) Digits.value(word, length);
      int minus = text[next + 1] == '-' ? 1 : 0;
      next += 2 + minus;
      long mantissa = (long) text[next - 1] - '0';
      if (mantissa < 0 || mantissa > 9) {
        break;
      }
      int decimals = 0;
      if (text[next] == '.') {
        word = bytes.getLong(next + 1);
        decimals = Digits.count(word);
        mantissa = Digits.append(mantissa, word, decimals);
        if (decimals == 8 && DecimalScanner.isDigit(text[next + 9])) {
          word = bytes.getLong(next + 9);
          length = Math.min(7, Digits.count(word));
          mantissa = Digits.append(mantissa, word, length);
          decimals += length;
        }
        next += 1 + decimals;
      }
      if (text[next] != ' ' || mantissa > 1L << 53) {
        break;
      }
      indices[count] = index;
      values[count++] = mantissa / DecimalScanner.POWERS_OF_TEN[decimals] * (1 - 2 * minus);
      at = next + 1;
    }
    entries = count;
    return at;
  }

  private boolean ascends(int first) {
    for (int k = first + 1; k < entries; k++) {
      if (indices[k] <= indices[k - 1]) {
        return false;
      }
    }
    return true;
  }

  private int entry(byte[] text, int start) throws Malformed {
    int at = start;
    long index = 0;
    for (; DecimalScanner.isDigit(text[at]) && index <= MAX_INDEX; at++) {
      index = 10 * index + (text[at] - '0');
    }
    if (at == start || text[at] != ':' || index > MAX_INDEX) {
      throw new Malformed(
          word(text, start)
              + (index > MAX_INDEX
                  ? " has an index above " + MAX_INDEX + "."
                  : " is not of the form index:value, with a whole index of 0 or more."));
    }
    double value = scanner.scan(text, at + 1);
    if (!Double.isFinite(value) || !endsWord(text[scanner.end()])) {
      throw new Malformed(
          word(text, start)
              + (endsWord(text[at + 1])
                  ? " has no value. Is the file cut off?"
                  : " has a value that is not a finite number."));
    }
    indices[entries] = (int) index;
    values[entries++] = value;
    return skipBlanks(text, scanner.end());
  }

  private void sort(int first) throws Malformed {
    long[] keys = new long[entries - first];
    for (int k = 0; k < keys.length; k++) {
      keys[k] = (long) indices[first + k] << 32 | k;
    }
    Arrays.sort(keys);
    double[] unsorted = Arrays.copyOfRange(values, first, entries);
    for (int k = 0; k < keys.length; k++) {
      indices[first + k] = (int) (keys[k] >> 32);
      values[first + k] = unsorted[(int) keys[k]];
      if (k > 0 && indices[first + k] == indices[first + k - 1]) {
        throw new Malformed("the index " + indices[first + k] + " appears twice.");
      }
    }
  }

  private Malformed notLeading(byte[] text, int at) {
    String word = word(text, at);
    if (endsLine(text[at]) || word.contains(":")) {
      return new Malformed("a " + leadingName + " is missing before the features.");
    }
    String hint =
        word.contains(",") || word.contains(";")
            ? " Lines look like \"1 1:0.5 3:-2\", with blanks between the parts."
            : "";
    return new Malformed("the " + leadingName + " " + word + " is not a finite number." + hint);
  }

  private static String word(byte[] text, int start) {
    return Quoted.of(
        new String(
            text, start, Math.min(endOfWord(text, start) - start, 200), StandardCharsets.UTF_8));
  }

  private static int endOfWord(byte[] text, int start) {
    int at = start;
    while (!endsWord(text[at])) {
      at++;
    }
    return at;
  }

  private static int skipBlanks(byte[] text, int start) {
    int at = start;
    while (text[at] == ' ' || text[at] == '\t') {
      at++;
    }
    return at;
  }

  private static boolean endsWord(byte b) {
    return b == ' ' || b == '\t' || endsLine(b);
  }

  private static boolean endsLine(byte b) {
    return b == '\n' || b == '\r' || b == '#';
  }
}
