package org.fenchel.io.table;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;

/** Finds a column or a sheet by what a user typed. */
final class NameLookup {
  private static final int LISTED = 12;

  private NameLookup() {}

  static int find(Path file, String kind, List<String> names, String wanted) throws InputException {
    int found = names.indexOf(wanted);
    if (found >= 0) {
      return found;
    }
    String key = folded(wanted);
    for (int i = 0; i < names.size(); i++) {
      if (folded(names.get(i)).equals(key)) {
        if (found >= 0) {
          throw new InputException(
              file,
              Quoted.of(wanted)
                  + " could be the "
                  + kind
                  + " "
                  + Quoted.of(names.get(found))
                  + " or "
                  + Quoted.of(names.get(i))
                  + ". Spell it exactly.");
        }
        found = i;
      }
    }
    if (found >= 0) {
      return found;
    }
    double number = DecimalScanner.parse(key);
    if (number >= 1 && number <= names.size() && number == Math.rint(number)) {
      return (int) number - 1;
    }
    throw new InputException(
        file, "there is no " + kind + " " + Quoted.of(wanted) + ". It has " + list(names) + ".");
  }

  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }

  /** Returns the first few names in quotes, and the number of the rest. */
  static String list(List<String> names) {
    StringJoiner shown = new StringJoiner(", ");
    for (String name : names.subList(0, Math.min(LISTED, names.size()))) {
      shown.add(Quoted.of(name));
    }
    return shown + (names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "");
  }
}
