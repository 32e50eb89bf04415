package org.fenchel.cli.internal.learn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.fenchel.cli.internal.Report;
import org.fenchel.io.data.Batches;
import org.fenchel.io.internal.Quoted;

/** Counts how often each class was predicted for each true one. */
final class Confusion {
  static final int MOST_CLASSES = 2000;

  private static final String CORNER = "true \\ predicted";

  private final Set<Double> classes = new TreeSet<>();
  private final Map<Pair, Long> counts = new HashMap<>();

  private record Pair(double actual, double predicted) {}

  /** Returns false if there are now too many classes. */
  boolean add(double[] labels, double[] predicted) {
    for (int point = 0; point < labels.length; point++) {
      // Adding zero turns −0 into 0.
      Pair pair = new Pair(labels[point] + 0.0, predicted[point] + 0.0);
      classes.add(pair.actual());
      classes.add(pair.predicted());
      counts.put(pair, counts.getOrDefault(pair, 0L) + 1);
    }
    return classes.size() <= MOST_CLASSES;
  }

  /** Adds the matrix, with a row for each true class. */
  void addTo(Report report, Batches source) {
    List<String> names = new ArrayList<>();
    List<List<Long>> matrix = new ArrayList<>();
    for (double actual : classes) {
      names.add(source.nameOf(actual));
      List<Long> row = new ArrayList<>();
      for (double predicted : classes) {
        row.add(counts.getOrDefault(new Pair(actual, predicted), 0L));
      }
      matrix.add(row);
    }
    report.field("classes", names).field("confusion", matrix).line("");
    List<List<String>> cells = new ArrayList<>();
    cells.add(new ArrayList<>(List.of(CORNER)));
    for (int c = 0; c < names.size(); c++) {
      cells.get(0).add(shown(names.get(c)));
      cells.add(row(shown(names.get(c)), matrix.get(c), c));
    }
    cells.get(0).add("correct");
    print(cells, report);
  }

  private static List<String> row(String name, List<Long> counts, int own) {
    List<String> cells = new ArrayList<>(List.of(name));
    long total = 0;
    for (long count : counts) {
      cells.add(Long.toString(count));
      total += count;
    }
    cells.add(
        total == 0 ? "-" : String.format(Locale.ROOT, "%.1f%%", 100.0 * counts.get(own) / total));
    return cells;
  }

  private static void print(List<List<String>> cells, Report report) {
    int[] widths = new int[cells.get(0).size()];
    for (List<String> row : cells) {
      for (int c = 0; c < widths.length; c++) {
        widths[c] = Math.max(widths[c], row.get(c).length());
      }
    }
    for (List<String> row : cells) {
      StringBuilder line = new StringBuilder(row.get(0));
      line.append(" ".repeat(widths[0] - row.get(0).length()));
      for (int c = 1; c < widths.length; c++) {
        line.append(" ".repeat(2 + widths[c] - row.get(c).length())).append(row.get(c));
      }
      report.line(line.toString());
    }
  }

  /** Returns a name as it is, unless it could steer a terminal. */
  static String shown(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (Character.isISOControl(name.charAt(i))
          || Character.getType(name.charAt(i)) == Character.FORMAT) {
        return Quoted.of(name);
      }
    }
    return name;
  }
}
