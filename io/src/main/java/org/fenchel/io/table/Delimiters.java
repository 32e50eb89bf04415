package org.fenchel.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;

/**
 * Tells the delimiter: the one that gives rows of one length, and cells that are numbers or dates.
 */
final class Delimiters {
  /** In order of preference, since a comma or a space inside a cell is commoner than a tab. */
  private static final List<String> CANDIDATES =
      List.of("\t", ";", "|", "::", ",", Splitter.BLANKS);

  private static final int ROWS = 100;
  private static final int JUDGED_CELLS = 16;

  private Delimiters() {}

  static String detect(Path file, String sample, TableOptions options, List<String> notes)
      throws InputException {
    String best = Splitter.NONE;
    List<Fields> bestRows = split(sample, best);
    double unsplit = 0.5 + 0.9 * valueShare(bestRows);
    double bestScore = 0;
    for (String candidate : CANDIDATES) {
      List<Fields> rows = sample.contains(candidate) ? split(sample, candidate) : List.of();
      double score = score(rows, candidate);
      // Blanks also stand inside dates and numbers, so they must do better than no delimiter.
      if (score > bestScore && (score > unsplit || !candidate.equals(Splitter.BLANKS))) {
        best = candidate;
        bestRows = rows;
        bestScore = score;
      }
    }
    return best.equals(",") && couldBeOneColumn(bestRows)
        ? commaOrNone(file, bestRows, options, notes)
        : best;
  }

  private static double score(List<Fields> rows, String delimiter) {
    int width = Heading.usualWidth(rows, false);
    if (width < 2) {
      return 0;
    }
    double agreeing = 0;
    for (Fields row : rows) {
      // A ragged file should get its error, not pass for one column.
      agreeing += row.size() == width ? 1 : row.size() > 1 ? 0.8 : 0.3;
    }
    double values = valueShare(rows);
    if (delimiter.equals(Splitter.BLANKS)) {
      return values < 0.3 ? 0 : 0.9 * agreeing / rows.size() + 0.45 * values;
    }
    return agreeing / rows.size() + 0.5 * values;
  }

  /** Returns the share of numbers and dates among the first cells of the later rows. */
  private static double valueShare(List<Fields> rows) {
    int cells = 0;
    int values = 0;
    for (Fields row : rows.subList(Math.max(rows.size() / 2, rows.size() - 20), rows.size())) {
      for (int field = 0; field < Math.min(row.size(), JUDGED_CELLS); field++) {
        cells += row.isEmpty(field) ? 0 : 1;
        values += Heading.isValue(row.text(field)) ? 1 : 0;
      }
    }
    return values / Math.max(1.0, cells);
  }

  /** Returns whether every line, but for a single name on top, is like 1,5. */
  private static boolean couldBeOneColumn(List<Fields> rows) {
    for (Fields row : rows.subList(rows.get(0).size() == 1 ? 1 : 0, rows.size())) {
      if (row.size() > 2
          || !Numerals.isNumber(row.size() == 2 ? row.text(0) + "," + row.text(1) : row.text(0))) {
        return false;
      }
    }
    return true;
  }

  private static String commaOrNone(
      Path file, List<Fields> rows, TableOptions options, List<String> notes)
      throws InputException {
    if (options.decimalMark != Numerals.UNKNOWN) {
      return options.decimalMark == ',' ? Splitter.NONE : ",";
    }
    Fields pair = rows.get(0);
    boolean single = false;
    for (Fields row : rows) {
      single |= row.size() == 1;
      pair = pair.size() == 2 ? pair : row;
    }
    String text = Quoted.of(pair.text(0) + "," + pair.text(1));
    if (single) {
      throw new InputException(
          file,
          pair.line,
          text
              + " could be two cells or one number. Give TableOptions.delimiter(\",\") or TableOptions.decimalMark(',').");
    }
    notes.add(
        "Read " + text + " as two cells. If it is one number, give TableOptions.decimalMark(',').");
    return ",";
  }

  private static List<Fields> split(String sample, String delimiter) {
    List<Fields> rows = new ArrayList<>();
    Iterator<Fields> all =
        new Splitter(delimiter)
            .split(new StringReader(sample), delimiter, padsQuotes(sample, delimiter));
    try {
      while (rows.size() < ROWS && all.hasNext()) {
        Fields row = all.next();
        if (!row.isEmpty()) {
          rows.add(row.copy());
        }
      }
    } catch (CsvParseException e) {
      // The rows before it are judged. If this delimiter wins, reading reports the place.
      return rows;
    }
    return rows;
  }

  static boolean padsQuotes(String sample, String delimiter) {
    return sample.contains(delimiter + " \"")
        || sample.contains("  \"")
        || sample.contains("\" " + delimiter)
        || sample.contains("\" \n")
        || sample.contains("\" \r");
  }

  /** Returns the delimiter for use in a sentence. */
  static String describe(String delimiter) {
    return switch (delimiter) {
      case "," -> "commas";
      case ";" -> "semicolons";
      case "\t" -> "tabs";
      case Splitter.BLANKS -> "blanks";
      default -> Quoted.of(delimiter);
    };
  }
}
