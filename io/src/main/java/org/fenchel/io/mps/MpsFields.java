package org.fenchel.io.mps;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Encodings;
import org.fenchel.io.internal.Quoted;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a line of data as the format's six fields: a type, a name, and two pairs of a key
 * and a number. A key is the name of a row or column that was declared earlier.
 */
final class MpsFields {
  static final int TYPE = 0;
  static final int NAME = 1;
  static final int KEY = 2;
  static final int SECOND_KEY = 4;
  static final int COUNT = 6;

  /** Numbers of this size and above stand for infinity. */
  static final double INFINITE = 1e20;

  private final MpsLine line;
  private final DecimalScanner scanner = new DecimalScanner();
  private final int[] from = new int[COUNT];
  private final int[] to = new int[COUNT];
  private final double[] numbers = new double[COUNT];

  MpsFields(MpsLine line) {
    this.line = line;
  }

  void clear() {
    for (int field = 0; field < COUNT; field++) {
      from[field] = 0;
      to[field] = 0;
    }
  }

  void set(int field, int start, int end) {
    from[field] = start;
    to[field] = end;
  }

  boolean has(int field) {
    return to[field] > from[field];
  }

  int from(int field) {
    return from[field];
  }

  int to(int field) {
    return to[field];
  }

  String text(int field) {
    return Encodings.decode(line.bytes(), from[field], to[field]);
  }

  String quoted(int field) {
    return Quoted.of(text(field));
  }

  int find(int field, NameTable names) {
    return names.find(line.bytes(), from[field], to[field]);
  }

  boolean is(int field, NameTable names, int index) {
    return names.is(index, line.bytes(), from[field], to[field]);
  }

  int addTo(NameTable names, int field) throws InputException {
    if (!names.hasRoom()) {
      throw line.error("there can be 250 million rows or columns, with 1.6 GB of names, at most.");
    }
    return names.add(line.bytes(), from[field], to[field]);
  }

  @Nullable BoundType boundType() {
    return BoundType.of(line.bytes(), from[TYPE], to[TYPE]);
  }

  /** Returns the number after a key, once {@link #areNumbersValid} has read it. */
  double numberAfter(int key) {
    return numbers[key + 1];
  }

  boolean sameAs(MpsFields other) {
    return Arrays.equals(from, other.from) && Arrays.equals(to, other.to);
  }

  /** Returns whether the fields are there that the section needs, and no others. */
  boolean fit(Section section) {
    if (section == Section.ROWS) {
      return has(TYPE) && has(NAME) && !has(KEY) && !has(KEY + 1) && !hasSecondPair();
    }
    if (section == Section.BOUNDS) {
      BoundType type = boundType();
      return type != null && has(KEY) && (has(KEY + 1) || !type.needsNumber()) && !hasSecondPair();
    }
    return !has(TYPE) && has(KEY) && has(KEY + 1) && has(SECOND_KEY) == has(SECOND_KEY + 1);
  }

  private boolean hasSecondPair() {
    return has(SECOND_KEY) || has(SECOND_KEY + 1);
  }

  boolean areNumbersValid() {
    return firstBadNumber() < 0;
  }

  /** Reads the numbers, and returns the field of the first that is none, or −1. */
  int firstBadNumber() {
    for (int field = KEY + 1; field < COUNT && has(field); field += 2) {
      double value = scanner.scan(line.bytes(), from[field]);
      if (scanner.end() != to[field] || Double.isNaN(value)) {
        value = unusualNumber(field);
        if (Double.isNaN(value)) {
          return field;
        }
      }
      numbers[field] = Math.abs(value) >= INFINITE ? value * Double.POSITIVE_INFINITY : value;
    }
    return -1;
  }

  /** Reads infinity as a word, and Fortran's exponent D. */
  private double unusualNumber(int field) {
    String word = text(field).toLowerCase(Locale.ROOT);
    return switch (word) {
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> {
        byte[] plain = (word.replace('d', 'e') + "\n").getBytes(StandardCharsets.UTF_8);
        double value = scanner.scan(plain, 0);
        yield scanner.end() == plain.length - 1 ? value : Double.NaN;
      }
    };
  }
}
