package org.fenchel.io.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;
import org.jspecify.annotations.Nullable;

/** Dates in the usual spellings, with English names of months, and perhaps a time of day. */
final class Dates {
  private static final List<String> MONTHS =
      List.of(
          "january",
          "february",
          "march",
          "april",
          "may",
          "june",
          "july",
          "august",
          "september",
          "october",
          "november",
          "december");
  private static final int LONGEST = 64;

  /** Two-digit years from this one on are of the 1900s, as in POSIX. */
  private static final int PIVOT = 69;

  private Dates() {}

  /** Compiled on first use, which a table of numbers never comes to. */
  private static final class Syntax {
    static final Pattern DATE =
        Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[,. ]+)?"
                + "(?<a>\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?(?<mark>[-/., ]+)"
                + "(?<b>\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?(?:[-/., ]+(?<c>\\d{1,4}))?"
                + "(?:(?:t|,? +)(?<h>\\d{1,2}):(?<m>\\d\\d)(?::(?<s>\\d\\d)(?:[.,](?<f>\\d{1,9}))?)?"
                + "\\h?(?<half>[ap]m)? ?(?:z|utc|gmt)?(?:[-+]\\d\\d(?::?\\d\\d)?)?)?");
    static final Pattern COMPACT = Pattern.compile("([12]\\d{3})(\\d\\d)(\\d\\d)");
  }

  static boolean isDate(String text) {
    // Most words can be ruled out without the pattern.
    boolean digit = false;
    boolean mark = false;
    for (int i = 0; i < Math.min(text.length(), LONGEST); i++) {
      digit |= Numerals.isDigit(text.charAt(i));
      mark |= "-/. ".indexOf(text.charAt(i)) >= 0;
    }
    return digit && mark && (parse(text, true) != null || parse(text, false) != null);
  }

  /** Reads a column, whose cells must show between them whether the day or the month is first. */
  static LocalDateTime[] read(Column column, int rows) throws InputException {
    int doubtful = -1;
    for (int row = 0; row < rows; row++) {
      LocalDateTime dayFirst = parse(column.text(row), true);
      LocalDateTime monthFirst = parse(column.text(row), false);
      if (dayFirst == null || monthFirst == null) {
        return read(column, rows, dayFirst != null);
      }
      doubtful = doubtful < 0 && !dayFirst.equals(monthFirst) ? row : doubtful;
    }
    if (doubtful >= 0) {
      String text = column.text(doubtful);
      throw column.fault(
          doubtful,
          Quoted.of(text)
              + " could be "
              + Objects.requireNonNull(parse(text, true)).toLocalDate()
              + " or "
              + Objects.requireNonNull(parse(text, false)).toLocalDate()
              + ", and no date in the column tells day from month. Write the year first, as in those.");
    }
    return read(column, rows, true);
  }

  static LocalDateTime[] read(Column column, int rows, boolean dayFirst) throws InputException {
    LocalDateTime[] dates = new LocalDateTime[rows];
    for (int row = 0; row < rows; row++) {
      String text = column.text(row);
      LocalDateTime date = parse(text, dayFirst);
      if (date == null) {
        String order = isDate(text) ? " with the " + (dayFirst ? "day" : "month") + " first" : "";
        throw column.fault(
            row, Quoted.of(text) + " is not a date" + order + ". Write it like 2024-01-31.");
      }
      dates[row] = date;
    }
    return dates;
  }

  private static @Nullable LocalDateTime parse(String text, boolean dayFirst) {
    if (text.length() > LONGEST) {
      return null;
    }
    try {
      Matcher compact = Syntax.COMPACT.matcher(text);
      if (compact.matches()) {
        return date(compact.group(1), compact.group(2), compact.group(3)).atStartOfDay();
      }
      Matcher parts = Syntax.DATE.matcher(text.toLowerCase(Locale.ROOT));
      return parts.matches() ? day(parts, dayFirst).atTime(time(parts)) : null;
    } catch (DateTimeException | NumberFormatException e) {
      return null;
    }
  }

  private static LocalDate day(Matcher parts, boolean dayFirst) {
    String a = parts.group("a");
    String b = parts.group("b");
    String c = parts.group("c");
    boolean yearFirst = a.length() == 4 && Numerals.isDigit(a.charAt(0));
    if (c == null) {
      // A month stands for its first day. 2024.10 is a number, and "Jan 24" could be a day.
      if (parts.group("mark").matches("[.,]") || (!yearFirst && b.length() != 4)) {
        throw new DateTimeException("no year");
      }
      return yearFirst ? date(a, b, "1") : date(b, a, "1");
    }
    if (yearFirst) {
      return date(a, b, c);
    }
    boolean monthFirst =
        !Numerals.isDigit(a.charAt(0)) || (Numerals.isDigit(b.charAt(0)) && !dayFirst);
    return monthFirst ? date(c, a, b) : date(c, b, a);
  }

  private static LocalDate date(String year, String month, String day) {
    int number = Integer.parseInt(year);
    if (year.length() == 2) {
      number += number < PIVOT ? 2000 : 1900;
    } else if (year.length() != 4) {
      throw new DateTimeException("no year");
    }
    for (int i = 0; i < MONTHS.size(); i++) {
      if (MONTHS.get(i).startsWith(month)) {
        return LocalDate.of(number, i + 1, Integer.parseInt(day));
      }
    }
    return LocalDate.of(number, Integer.parseInt(month), Integer.parseInt(day));
  }

  private static LocalTime time(Matcher parts) {
    if (parts.group("h") == null) {
      return LocalTime.MIDNIGHT;
    }
    int hour = Integer.parseInt(parts.group("h"));
    String half = parts.group("half");
    String nanos = (Objects.toString(parts.group("f"), "") + "000000000").substring(0, 9);
    return LocalTime.of(
        half == null ? hour : hour % 12 + (half.equals("pm") ? 12 : 0),
        Integer.parseInt(parts.group("m")),
        Integer.parseInt(Objects.toString(parts.group("s"), "0")),
        Integer.parseInt(nanos));
  }
}
