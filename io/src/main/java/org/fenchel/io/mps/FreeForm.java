package org.fenchel.io.mps;

import org.jspecify.annotations.Nullable;

/** Cuts a line at its blanks. How many words there are tells whether a set name was left out. */
final class FreeForm {
  private FreeForm() {}

  /** Returns whether the line has the fields that the section needs. */
  static boolean cut(MpsLine line, Section section, NameTable keys, MpsFields fields) {
    fields.clear();
    int words = wordsBeforeComment(line, section, keys);
    int word = 0;
    if (section == Section.ROWS || section == Section.BOUNDS) {
      fields.set(MpsFields.TYPE, line.from(0), line.to(0));
      word++;
    }
    boolean named =
        switch (section) {
          case RHS, RANGES -> words % 2 == 1;
          case BOUNDS -> hasBoundSet(line, words, fields.boundType(), keys);
          default -> true;
        };
    int field = named ? MpsFields.NAME : MpsFields.KEY;
    if (words - word > MpsFields.COUNT - field) {
      return false;
    }
    for (; word < words; word++) {
      fields.set(field++, line.from(word), line.to(word));
    }
    return fields.fit(section);
  }

  /** Three words are {@code UP x 4}, {@code FR set x}, or {@code FR x 0} with an idle number. */
  private static boolean hasBoundSet(
      MpsLine line, int words, @Nullable BoundType type, NameTable columns) {
    if (words != 3 || type == null) {
      return words > 3;
    }
    return !type.needsNumber() && (isKey(line, 2, columns) || !isKey(line, 1, columns));
  }

  /** A dollar starts a comment where the line could end, unless it starts a declared name. */
  private static int wordsBeforeComment(MpsLine line, Section section, NameTable keys) {
    int kept = Math.min(line.words(), MpsLine.KEPT_WORDS);
    for (int word = 2; word < kept; word++) {
      if (line.bytes()[line.from(word)] == '$'
          && (section == Section.ROWS || !isKey(line, word, keys))) {
        return word;
      }
    }
    return line.words();
  }

  private static boolean isKey(MpsLine line, int word, NameTable keys) {
    return keys.find(line.bytes(), line.from(word), line.to(word)) >= 0;
  }
}
