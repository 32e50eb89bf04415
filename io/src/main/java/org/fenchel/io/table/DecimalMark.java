package org.fenchel.io.table;

import java.util.ArrayList;
import java.util.List;

/**
 * The decimal mark of a column.
 *
 * @param symbol a point or a comma
 * @param inDoubt whether the other would do as well, and give other numbers
 */
record DecimalMark(char symbol, boolean inDoubt) {
  static String word(char symbol) {
    return symbol == '.' ? "point" : "comma";
  }

  /** What the cells of a column show. 1.5 proves a decimal point, and 1.500 proves nothing. */
  static final class Evidence {
    private int points;
    private int commas;
    private boolean doubtfulPoints;
    private boolean doubtfulCommas;
    private boolean wholes;
    private boolean padded;
    private boolean prose;

    void add(PlainNumber number) {
      if (number.mark == Numerals.UNKNOWN) {
        wholes = true;
      } else if (number.doubtful) {
        doubtfulPoints |= number.mark == '.';
        doubtfulCommas |= number.mark == ',';
        padded |= number.padded > 0;
      } else if (number.mark == '.') {
        points++;
      } else {
        commas++;
      }
    }

    /** Returns whether the word is one number with a decimal point and another with a comma. */
    boolean add(String word) {
      double withPoint = Numerals.parse(word, '.');
      double withComma = Numerals.parse(word, ',');
      if (Double.isNaN(withPoint) || Double.isNaN(withComma)) {
        points += Double.isNaN(withPoint) ? 0 : 1;
        commas += Double.isNaN(withComma) ? 0 : 1;
        prose |= Double.isNaN(withPoint) && Double.isNaN(withComma) && !Numerals.isMissing(word);
        return false;
      }
      doubtfulPoints |= Math.abs(withPoint) < Math.abs(withComma);
      doubtfulCommas |= Math.abs(withPoint) > Math.abs(withComma);
      return withPoint != withComma;
    }

    boolean hasOtherThan(char mark) {
      return mark == '.' ? commas > 0 || doubtfulCommas : points > 0 || doubtfulPoints;
    }
  }

  /** Chooses each column's mark: as given, else by its own cells, else by the other columns. */
  static final class Chooser {
    private final String delimiter;
    private final char given;
    private boolean points;
    private boolean commas;
    private final List<String> grouped = new ArrayList<>();
    private final List<String> withCommas = new ArrayList<>();
    private final List<String> assumed = new ArrayList<>();

    Chooser(List<Cells> columns, String delimiter, char given) {
      this.delimiter = delimiter;
      this.given = given;
      for (Cells column : columns) {
        points |= !column.evidence.prose && column.evidence.points > 0;
        commas |= !column.evidence.prose && column.evidence.commas > 0;
      }
    }

    DecimalMark choose(Cells column, String name) {
      if (given != Numerals.UNKNOWN) {
        return new DecimalMark(given, false);
      }
      Evidence own = column.evidence;
      char symbol;
      if (own.points + own.commas > 0) {
        symbol = own.points >= own.commas ? '.' : ',';
      } else if (!own.doubtfulPoints && !own.doubtfulCommas) {
        symbol = '.';
      } else if (points != commas) {
        symbol = points ? '.' : ',';
      } else {
        // 950 beside 1.200 is how thousands look, and a semicolon hints at decimal commas.
        boolean usual =
            delimiter.equals(",") || !(delimiter.equals(";") || (own.wholes && own.padded));
        if (!own.prose && usual && !own.doubtfulCommas && !delimiter.equals(",")) {
          assumed.add(name);
        }
        return new DecimalMark('.', !own.prose && (own.doubtfulCommas || commas || !usual));
      }
      if (!own.prose && (symbol == '.' ? own.doubtfulCommas : own.doubtfulPoints)) {
        grouped.add(name);
      }
      if (!own.prose && symbol == ',' && points) {
        withCommas.add(name);
      }
      return new DecimalMark(symbol, false);
    }

    void explain(List<String> notes) {
      if (!grouped.isEmpty()) {
        notes.add(
            "Took the mark before three digits for a separator of thousands in "
                + NameLookup.list(grouped)
                + ", going by the other numbers. If it is the decimal mark, give TableOptions.decimalMark().");
      }
      if (!withCommas.isEmpty()) {
        notes.add(
            "Read decimal commas in "
                + NameLookup.list(withCommas)
                + ", and decimal points elsewhere.");
      }
      if (!assumed.isEmpty()) {
        notes.add(
            "Took the point for the decimal mark in "
                + NameLookup.list(assumed)
                + ". If it separates thousands, give TableOptions.decimalMark(',').");
      }
    }
  }
}
