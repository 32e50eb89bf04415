package org.fenchel.io.mps;

/** Cuts a line at the columns of the punched card. Anything between two fields is a misfit. */
final class FixedForm {
  private static final int[] STARTS = {1, 4, 14, 24, 39, 49};
  private static final int[] ENDS = {3, 12, 22, 36, 47, 61};

  /** From here on, a card had its sequence number. */
  private static final int MARGIN = 72;

  private FixedForm() {}

  /** Returns whether fields that were cut at blanks each lie in their own columns. */
  static boolean agreesWith(MpsLine line, MpsFields fields) {
    for (int field = 0; field < MpsFields.COUNT; field++) {
      if (fields.has(field)
          && (fields.from(field) - line.start() < STARTS[field]
              || fields.to(field) - line.start() > ENDS[field])) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether the line has nothing but a comment, in the place of a key or after it. */
  static boolean isOnlyComment(MpsLine line) {
    return line.bytes()[line.from(0)] == '$'
        && (line.from(0) - line.start() >= STARTS[MpsFields.KEY] || line.to(0) - line.from(0) == 1);
  }

  /** Returns whether the line keeps to the columns and has the fields that the section needs. */
  static boolean cut(MpsLine line, Section section, NameTable keys, MpsFields fields) {
    // Some writers pad a name with accents to eight bytes, and some to eight characters.
    return (cut(line, keys, fields, false) && fields.fit(section))
        || (cut(line, keys, fields, true) && fields.fit(section));
  }

  private static boolean cut(MpsLine line, NameTable keys, MpsFields fields, boolean inCharacters) {
    fields.clear();
    byte[] text = line.bytes();
    int at = line.start();
    for (int field = 0; field < MpsFields.COUNT; field++) {
      int from = position(line, STARTS[field], inCharacters);
      int to = position(line, ENDS[field], inCharacters);
      if (skipSpaces(text, at, from) < from) {
        return false;
      }
      from = skipSpaces(text, Math.max(at, from), to);
      boolean isNumber = field > MpsFields.KEY && field % 2 == 1;
      // A long number may run past its columns. Cutting it short would change its value.
      while (isNumber
          && from < to
          && !MpsLine.isBlank(text[to - 1])
          && !MpsLine.isBlank(text[to])) {
        to++;
      }
      at = Math.max(at, to);
      while (to > from && text[to - 1] == ' ') {
        to--;
      }
      if (from < to) {
        boolean isKey = field == MpsFields.KEY || field == MpsFields.SECOND_KEY;
        if (isKey && text[from] == '$' && keys.find(text, from, to) < 0) {
          return true;
        }
        if (hasTab(text, from, to)) {
          return false;
        }
        fields.set(field, from, to);
      }
    }
    int margin = position(line, MARGIN, inCharacters);
    int next = skipSpaces(text, at, margin);
    return next >= margin || text[next] == '$';
  }

  private static int position(MpsLine line, int column, boolean inCharacters) {
    if (!inCharacters) {
      return Math.min(line.start() + column, line.end());
    }
    int at = line.start();
    for (int passed = 0; passed < column && at < line.end(); passed++) {
      do {
        at++;
      } while ((line.bytes()[at] & 0xc0) == 0x80);
    }
    return at;
  }

  private static int skipSpaces(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] == ' ') {
      at++;
    }
    return at;
  }

  private static boolean hasTab(byte[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (text[at] == '\t') {
        return true;
      }
    }
    return false;
  }
}
