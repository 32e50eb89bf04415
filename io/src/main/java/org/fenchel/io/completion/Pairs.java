package org.fenchel.io.completion;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.regression.completion.Entries;

/**
 * Places in a matrix to predict, in order.
 *
 * @param rows the id of each pair's row
 * @param columns the id of each pair's column
 */
public record Pairs(List<String> rows, List<String> columns) {
  /** Copies the lists, which must have one length. */
  public Pairs {
    if (rows.size() != columns.size()) {
      throw new IllegalArgumentException(
          rows.size() + " rows do not pair with " + columns.size() + " columns.");
    }
    rows = List.copyOf(rows);
    columns = List.copyOf(columns);
  }

  /** Returns the places of these entries. */
  public static Pairs of(Entries entries) {
    List<String> rows = new ArrayList<>(entries.size());
    List<String> columns = new ArrayList<>(entries.size());
    for (int entry = 0; entry < entries.size(); entry++) {
      rows.add(entries.row(entry));
      columns.add(entries.column(entry));
    }
    return new Pairs(rows, columns);
  }

  /** Returns the number of pairs. */
  public int size() {
    return rows.size();
  }
}
