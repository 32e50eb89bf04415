package org.fenchel.io.table;

import java.util.Arrays;
import java.util.BitSet;

/** The cells of one row, without surrounding blanks, in one buffer that can be used again. */
final class Fields {
  char[] chars = new char[64];
  long line;
  private int[] ends = new int[8];
  private final BitSet stored = new BitSet();
  private int size;

  void clear(long newLine) {
    line = newLine;
    size = 0;
    stored.clear();
  }

  void add(char[] text, int offset, int length) {
    int from = offset;
    int to = offset + length;
    while (from < to && isBlank(text[from])) {
      from++;
    }
    while (from < to && isBlank(text[to - 1])) {
      to--;
    }
    int at = start(size);
    if (chars.length - at < to - from) {
      chars = Arrays.copyOf(chars, Math.max(2 * chars.length, at + to - from));
    }
    if (size == ends.length) {
      ends = Arrays.copyOf(ends, 2 * size);
    }
    while (from < to) {
      chars[at++] = text[from++];
    }
    ends[size++] = at;
  }

  void add(String text) {
    add(text.toCharArray(), 0, text.length());
  }

  /** Adds what a workbook stores as a number, so that its decimal point is beyond doubt. */
  void addStored(String number) {
    stored.set(size);
    add(number);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b));
  }

  int size() {
    return size;
  }

  int start(int field) {
    return field == 0 ? 0 : ends[field - 1];
  }

  int end(int field) {
    return ends[field];
  }

  boolean isStored(int field) {
    return stored.get(field);
  }

  boolean isEmpty(int field) {
    return field >= size || start(field) == ends[field];
  }

  boolean isEmpty() {
    return start(size) == 0;
  }

  boolean isComment() {
    return !isEmpty(0) && chars[0] == '#' && !Numerals.isMissing(text(0));
  }

  /** Returns a cell, or nothing past the last. */
  String text(int field) {
    return isEmpty(field) ? "" : new String(chars, start(field), ends[field] - start(field));
  }

  /** Returns how many cells are not empty. */
  int filled() {
    int count = 0;
    for (int field = 0; field < size; field++) {
      count += isEmpty(field) ? 0 : 1;
    }
    return count;
  }

  /** Returns the position of the first cell that is not empty, of which there must be one. */
  int firstFilled() {
    int field = 0;
    while (isEmpty(field)) {
      field++;
    }
    return field;
  }

  /** Returns the number of cells up to the last that is not empty. */
  int extent() {
    int extent = size;
    while (extent > 0 && isEmpty(extent - 1)) {
      extent--;
    }
    return extent;
  }

  Fields copy() {
    Fields copy = new Fields();
    copy.chars = Arrays.copyOf(chars, start(size));
    copy.ends = Arrays.copyOf(ends, size + 1);
    copy.stored.or(stored);
    copy.size = size;
    copy.line = line;
    return copy;
  }
}
