package org.fenchel.io.table;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.io.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Tells the title, the header and the data apart in the first rows. A header shows by having words
 * above columns of numbers or dates.
 */
final class Heading {
  private final Path file;
  private final List<Fields> rows;
  private final boolean sheet;
  private final int width;

  /** The columns that hold mostly numbers or dates. */
  private final BitSet valued = new BitSet();

  private final BitSet used = new BitSet();

  /** Takes the first rows that are not empty. Those of a sheet may end early. */
  Heading(Path file, List<Fields> rows, boolean sheet) {
    this.file = file;
    this.rows = rows;
    this.sheet = sheet;
    width = usualWidth(rows, sheet);
    int[] votes = new int[width];
    // Some rows from the later half, which a title does not reach.
    int stride = Math.max(1, rows.size() / 16);
    for (int i = rows.size() / 2; i < rows.size(); i += stride) {
      Fields row = rows.get(i);
      for (int column = 0; column < width && (sheet || row.size() >= width); column++) {
        String text = row.text(column);
        if (!Numerals.isMissing(text)) {
          used.set(column);
          votes[column] += isValue(text) ? 2 : -1;
        }
      }
    }
    for (int column = 0; column < width; column++) {
      valued.set(column, votes[column] > 0);
    }
  }

  /** Returns the commonest number of cells in a row, or for a sheet the greatest. */
  static int usualWidth(List<Fields> rows, boolean sheet) {
    Map<Integer, Integer> votes = new HashMap<>();
    int width = 0;
    for (Fields row : rows) {
      int size = row.size();
      // Lines of prose above or below a short table must not outvote it.
      int weight = size == 1 && !isValue(row.text(0)) ? 1 : 3;
      votes.put(size, votes.getOrDefault(size, 0) + (row.isComment() ? 1 : weight));
      int lead = votes.getOrDefault(size, 0) - votes.getOrDefault(width, 0);
      width = (sheet ? size > width : lead > 0 || (lead == 0 && size > width)) ? size : width;
    }
    return width;
  }

  static boolean isValue(String text) {
    return Numerals.isNumber(text) || Dates.isDate(text);
  }

  int width() {
    return width;
  }

  /** Returns the position of the first row below the title. */
  int start() {
    int first = 0;
    while (first < rows.size() - 1 && isRemark(rows.get(first)) && !namesOneColumn(first)) {
      first++;
    }
    // Lines such as "Year,2024" may stand above the header too: it is the fullest row of words.
    int start = first;
    for (int i = first; i < rows.size() - 1 && !isFullData(rows.get(i)); i++) {
      Fields row = rows.get(i);
      boolean fuller =
          row.filled() > rows.get(start).filled() + (rows.get(start).isEmpty(0) ? 1 : 0);
      if (fuller
          && count(row, false) > count(row, true)
          && 2 * rows.get(start).filled() <= row.filled() + 1) {
        start = i;
      }
    }
    return start;
  }

  /** Returns whether a row is the one name above values, perhaps beside an unnamed index. */
  private boolean namesOneColumn(int i) {
    Fields row = rows.get(i);
    return row.size() >= width - 1
        && !row.isComment()
        && (used.cardinality() == 1 || (width == 2 && row.isEmpty(0)))
        && (valued.isEmpty() || count(rows.get(i + 1), false) == 0);
  }

  private boolean isFullData(Fields row) {
    return valued.isEmpty() || 2 * count(row, true) > valued.cardinality();
  }

  /** Returns whether a row is a comment or a lone phrase, which cannot be data. */
  boolean isRemark(Fields row) {
    if (row.isComment() && (row.filled() < width || width == 1)) {
      return true;
    }
    int at = row.firstFilled();
    if (row.filled() > 1 || isValue(row.text(at)) || Numerals.isMissing(row.text(at))) {
      return false;
    }
    return (!sheet && row.size() < width)
        || valued.get(at)
        || (row.line == rows.get(0).line && width > 1);
  }

  /** Returns whether a row below the data is a footnote rather than a row that is cut off. */
  boolean isFootnote(Fields row, boolean afterBlank) {
    if (row.isComment()) {
      return isRemark(row);
    }
    int at = row.firstFilled();
    if (used.cardinality() < 2
        || (row.size() > 1 && !row.isEmpty(width - 1) && count(row, true) > 0)) {
      return false;
    }
    String text = row.text(at);
    boolean prose = Character.isLetter(text.charAt(0)) || text.indexOf(' ') > 0;
    return prose
        && row.filled() == 1
        && !isValue(text)
        && !Numerals.isMissing(text)
        && (afterBlank || valued.get(at) || text.contains(": "));
  }

  /** Counts the values, or the words, that a row has in the columns of values. */
  private int count(Fields row, boolean values) {
    int count = 0;
    for (int column = valued.nextSetBit(0); column >= 0; column = valued.nextSetBit(column + 1)) {
      String text = row.text(column);
      count += !Numerals.isMissing(text) && isValue(text) == values ? 1 : 0;
    }
    return count;
  }

  /** Returns whether the first row below the title names the columns. */
  boolean isHeader(Fields row, @Nullable Boolean given, List<String> notes) throws InputException {
    if (given != null) {
      return given;
    }
    int words = count(row, false);
    int values = count(row, true);
    if (words > values) {
      return true;
    }
    boolean counts =
        (values >= 4 || (values >= 2 && row.isEmpty(0)))
            && countsUp(row, words > 0 || row.isEmpty(0));
    if (valued.isEmpty() || counts) {
      notes.add(
          "Took line "
              + row.line
              + " for the header. If it is data, give TableOptions.header(false).");
      return true;
    }
    if (words > 0) {
      throw new InputException(
          file,
          row.line,
          "this could be the header or data, since it has both words and numbers above columns of"
              + " numbers. Give TableOptions.header(true) or TableOptions.header(false).");
    }
    notes.add(
        "Line "
            + row.line
            + " is data, so the columns have no names. If it is the header, give TableOptions.header(true).");
    return false;
  }

  /** Returns whether the numbers of a row rise evenly: 0, 1, 2, years or, beside a name, any. */
  private boolean countsUp(Fields row, boolean anyStart) {
    double last = Double.NaN;
    double step = anyStart ? Double.NaN : 1;
    for (int column = 0; column < row.size(); column++) {
      double value = Numerals.parse(row.text(column), '.');
      if (Double.isNaN(value)) {
        continue;
      }
      if (Double.isNaN(last)
          ? !anyStart && value != 0 && (value < 1800 || value > 2200)
          : value <= last || Math.abs(value - last - step) > 1e-9 * step) {
        return false;
      }
      step = Double.isNaN(last) ? step : value - last;
      last = value;
    }
    return !Double.isNaN(last);
  }
}
