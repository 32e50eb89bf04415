package org.fenchel.io.table;

import java.util.Locale;
import java.util.Set;
import org.fenchel.io.internal.DecimalScanner;

/**
 * Numbers as people write them: with groups of thousands, a currency, a per cent sign, brackets.
 */
final class Numerals {
  /** Stands for a decimal mark that is absent or not known. */
  static final char UNKNOWN = 0;

  private static final Set<String> MISSING = Set.of("na", "n/a", "#n/a", "nan", "null");
  private static final int LONGEST = 400;

  private Numerals() {}

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  static boolean isMissing(String text) {
    return text.isEmpty()
        || (text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT)));
  }

  /** Returns whether the text is a number with one decimal mark or the other. */
  static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, '.')) || !Double.isNaN(parse(text, ','));
  }

  /** Returns the finite number that the text is with this decimal mark, or NaN. */
  static double parse(String text, char mark) {
    int from = 0;
    int to = text.length();
    if (to == 0 || to > LONGEST) {
      return Double.NaN;
    }
    boolean negative = text.charAt(0) == '(' && text.charAt(to - 1) == ')';
    boolean signed = negative;
    if (negative) {
      from++;
      to--;
    }
    for (; from < to; from++) {
      char c = text.charAt(from);
      if (!signed && (c == '+' || isMinus(c))) {
        signed = true;
        negative = c != '+';
      } else if (!isOrnament(c)) {
        break;
      }
    }
    boolean percent = from < to && text.charAt(to - 1) == '%';
    if (percent) {
      to--;
    } else if (!signed && from < to && text.charAt(to - 1) == '-') {
      negative = true;
      to--;
    }
    while (from < to && isOrnament(text.charAt(to - 1))) {
      to--;
    }
    String bare = bare(text.substring(from, to), mark);
    double size =
        percent && bare.indexOf('e') < 0
            ? DecimalScanner.parse(bare + "e-2")
            : DecimalScanner.parse(bare) / (percent ? 100 : 1);
    return negative ? -size : size;
  }

  private static boolean isMinus(char c) {
    return c == '-' || c == '−' || c == '–';
  }

  private static boolean isOrnament(char c) {
    return Character.isSpaceChar(c) || Character.getType(c) == Character.CURRENCY_SYMBOL;
  }

  /** Returns an unsigned number without its separators and with a point, or nothing. */
  private static String bare(String text, char mark) {
    if (text.isEmpty() || !(isDigit(text.charAt(0)) || text.charAt(0) == mark)) {
      return "";
    }
    StringBuilder bare = new StringBuilder();
    char separator = UNKNOWN;
    int group = 0;
    int at = 0;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (isDigit(c)) {
        bare.append(c);
        group++;
      } else if (c != mark
          && (c == '.' || c == ',' || c == '\'' || c == '’' || Character.isSpaceChar(c))) {
        // In India the groups before the last have two digits: 12,34,567.
        boolean fits =
            separator == UNKNOWN
                ? group <= 3 && text.charAt(0) != '0'
                : c == separator && (group == 3 || (group == 2 && c == ','));
        if (!fits) {
          return "";
        }
        separator = c;
        group = 0;
      } else {
        break;
      }
    }
    String rest = text.substring(at);
    if ((separator != UNKNOWN && group != 3) || (mark == ',' && rest.indexOf('.') >= 0)) {
      return "";
    }
    return bare + rest.replace(mark, '.').replace('E', 'e').replace('−', '-');
  }
}
