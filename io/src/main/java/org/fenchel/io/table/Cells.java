package org.fenchel.io.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The cells of a column at eight bytes each, in chunks so that growing copies nothing.
 *
 * <p>A plain number is its value. Anything else is a <em>word</em>: a NaN that carries a position
 * in the list of distinct words. Where the value does not tell how a number was spelled, its chunk
 * has a byte for each cell that does. So the text is kept, and the decimal mark can be chosen at
 * the end.
 */
final class Cells {
  private static final int SHIFT = 10;
  private static final int CHUNK = 1 << SHIFT;
  private static final long WORD = 0x7ff8_0000_0000_0000L;

  // A spelling is a number of decimals to pad to, and these flags.
  private static final int DECIMALS = 0x1f;
  private static final int COMMA = 0x20;
  private static final int STORED = 0x40;
  private static final byte[] USUAL = {};

  private double[][] values = {new double[4]};
  private byte[][] spellings = {USUAL};
  private int size;
  private final List<String> words = new ArrayList<>();
  private final Map<String, Integer> positions = new HashMap<>();
  private int wordCells;

  /** What the spellings say of the decimal mark. */
  final DecimalMark.Evidence evidence = new DecimalMark.Evidence();

  private int firstDoubtful = -1;

  void add(Fields row, int field, PlainNumber number) {
    if (row.isEmpty(field)) {
      addWord("");
    } else if (!number.scan(row.chars, row.start(field), row.end(field))
        || number.padded > DECIMALS) {
      addWord(TableWriter.unprotected(row.text(field)));
    } else if (row.isStored(field)) {
      append(number.value, STORED);
    } else {
      evidence.add(number);
      if (number.doubtful && firstDoubtful < 0) {
        firstDoubtful = size;
      }
      append(number.value, number.padded | (number.mark == ',' ? COMMA : 0));
    }
  }

  private void addWord(String word) {
    Integer position = positions.get(word);
    if (position == null) {
      position = words.size();
      positions.put(word, position);
      words.add(word);
      if (evidence.add(word) && firstDoubtful < 0) {
        firstDoubtful = size;
      }
    }
    wordCells++;
    append(Double.longBitsToDouble(WORD | position), 0);
  }

  private void append(double value, int spelling) {
    int chunk = size >> SHIFT;
    int at = size++ & (CHUNK - 1);
    if (at == 0 && chunk > 0) {
      if (chunk == values.length) {
        values = Arrays.copyOf(values, 2 * chunk);
        spellings = Arrays.copyOf(spellings, 2 * chunk);
      }
      values[chunk] = new double[CHUNK];
      spellings[chunk] = USUAL;
    } else if (at == values[chunk].length) {
      values[chunk] = Arrays.copyOf(values[chunk], 2 * at);
    }
    values[chunk][at] = value;
    if (spelling != 0) {
      if (at >= spellings[chunk].length) {
        spellings[chunk] = Arrays.copyOf(spellings[chunk], values[chunk].length);
      }
      spellings[chunk][at] = (byte) spelling;
    }
  }

  int size() {
    return size;
  }

  int firstDoubtful() {
    return firstDoubtful;
  }

  boolean isBlank() {
    return wordCells == size && words.equals(List.of(""));
  }

  boolean isWord(int row) {
    return Double.isNaN(value(row));
  }

  private double value(int row) {
    return values[row >> SHIFT][row & (CHUNK - 1)];
  }

  private int spelling(int row) {
    byte[] chunk = spellings[row >> SHIFT];
    int at = row & (CHUNK - 1);
    return at < chunk.length ? chunk[at] : 0;
  }

  private static int position(double word) {
    return (int) Double.doubleToRawLongBits(word);
  }

  String text(int row) {
    double value = value(row);
    if (Double.isNaN(value)) {
      return words.get(position(value));
    }
    int spelling = spelling(row);
    String text = plain(value);
    if ((spelling & DECIMALS) > 0) {
      BigDecimal digits = new BigDecimal(plain(Math.abs(value)));
      text =
          (text.charAt(0) == '-' ? "-" : "")
              + digits.setScale(spelling & DECIMALS, RoundingMode.HALF_EVEN).toPlainString();
    }
    return (spelling & COMMA) == 0 ? text : text.replace('.', ',');
  }

  /**
   * Returns the shortest decimal that reads as the value, with an exponent only if it is extreme.
   */
  static String plain(double value) {
    double size = Math.abs(value);
    if (size < 1e15 && size == Math.rint(size)) {
      return (Math.copySign(1, value) < 0 ? "-" : "") + (long) size;
    }
    BigDecimal digits = BigDecimal.valueOf(value);
    BigDecimal shorter = digits.round(new MathContext(15));
    digits = (shorter.doubleValue() == value ? shorter : digits).stripTrailingZeros();
    return size > 1e-32 && size < 1e21 ? digits.toPlainString() : digits.toString();
  }

  /** Returns the cells as numbers with this decimal mark, and NaN for those that are none. */
  double[] numbers(char mark) {
    double[] numbers = new double[size];
    for (int chunk = 0; chunk <= (size - 1) >> SHIFT; chunk++) {
      int from = chunk << SHIFT;
      System.arraycopy(values[chunk], 0, numbers, from, Math.min(CHUNK, size - from));
    }
    if (wordCells == 0 && !evidence.hasOtherThan(mark)) {
      return numbers;
    }
    double[] meanings = new double[words.size()];
    for (int i = 0; i < meanings.length; i++) {
      meanings[i] = Numerals.parse(words.get(i), mark);
    }
    for (int row = 0; row < size; row++) {
      if (Double.isNaN(numbers[row])) {
        numbers[row] = meanings[position(numbers[row])];
      } else if (hasOtherMark(row, mark)) {
        numbers[row] = Numerals.parse(text(row), mark);
      }
    }
    return numbers;
  }

  private boolean hasOtherMark(int row, char mark) {
    int spelling = spelling(row);
    if (mark == '.') {
      return (spelling & COMMA) != 0;
    }
    return (spelling & (COMMA | STORED)) == 0
        && (spelling != 0 || value(row) != Math.rint(value(row)));
  }

  int countNumbers(char mark) {
    if (wordCells == 0 && !evidence.hasOtherThan(mark)) {
      return size;
    }
    int count = 0;
    for (double number : numbers(mark)) {
      count += Double.isNaN(number) ? 0 : 1;
    }
    return count;
  }

  int countMissing() {
    BitSet missing = new BitSet();
    for (int i = 0; i < words.size(); i++) {
      missing.set(i, Numerals.isMissing(words.get(i)));
    }
    int count = 0;
    for (int row = 0; row < size && !missing.isEmpty(); row++) {
      count += isWord(row) && missing.get(position(value(row))) ? 1 : 0;
    }
    return count;
  }
}
