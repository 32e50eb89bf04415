package org.fenchel.io.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.internal.TextBuffer;
import org.fenchel.io.internal.Vocabulary;
import org.fenchel.io.table.Column;
import org.jspecify.annotations.Nullable;

/** The labels of some points as a file spells them: each is a number or a word. */
final class Labels {
  private final double[] numbers;
  private final @Nullable String[] words;

  /** A label is its word, or its number where the word is null. */
  Labels(double[] numbers, @Nullable String[] words) {
    this.numbers = numbers;
    this.words = words;
  }

  static Labels of(double[] numbers) {
    return new Labels(numbers, new String[numbers.length]);
  }

  /** Stands for the labels of points that have none. */
  static Labels none(int count) {
    double[] numbers = new double[count];
    Arrays.fill(numbers, Double.NaN);
    return of(numbers);
  }

  static Labels of(List<String> cells) {
    Labels labels = none(cells.size());
    for (int point = 0; point < cells.size(); point++) {
      labels.numbers[point] = DecimalScanner.parse(cells.get(point));
      labels.words[point] = Double.isNaN(labels.numbers[point]) ? cells.get(point) : null;
    }
    return labels;
  }

  static Labels of(Column column, int rows, boolean realTargets) throws InputException {
    if (realTargets || column.numberCount() == rows) {
      return of(column.numbers());
    }
    List<String> cells = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      String cell = column.text(row);
      if (Vocabulary.isNoValue(cell)) {
        throw column.fault(
            row,
            cell.isEmpty()
                ? "the label is missing."
                : Quoted.of(cell) + " is not a label, but a missing or infinite value.");
      }
      cells.add(cell);
    }
    return of(cells);
  }

  static String nameOf(double label, List<String> names) {
    boolean named = label >= 0 && label < names.size() && label == Math.rint(label);
    return named ? names.get((int) label) : spell(label);
  }

  /** Returns the shortest text of a number, without a point if it is whole. */
  static String spell(double number) {
    return number == (int) number
        ? Integer.toString((int) number)
        : new TextBuffer().appendNumber(number).toString();
  }

  /** Gives {@code +1}, {@code 1.0} and {@code 1} one name. */
  static String canonical(String name) {
    double number = DecimalScanner.parse(name);
    return Double.isNaN(number) ? name : spell(number);
  }

  int count() {
    return numbers.length;
  }

  double[] numbers() {
    return numbers;
  }

  String name(int point) {
    String word = words[point];
    return word != null ? word : spell(numbers[point]);
  }

  /** Returns the first point whose label is a word, or is not, or −1. */
  int first(boolean word) {
    for (int point = 0; point < numbers.length; point++) {
      if ((words[point] != null) == word) {
        return point;
      }
    }
    return -1;
  }

  /** Returns the points of the given classes. */
  int[] pointsOf(List<String> classes) {
    Set<String> wanted = new HashSet<>(classes);
    int[] points = new int[count()];
    int found = 0;
    for (int point = 0; point < points.length; point++) {
      points[found] = point;
      found += wanted.contains(name(point)) ? 1 : 0;
    }
    return Arrays.copyOf(points, found);
  }

  /** Returns the names that occur, in the order of their characters. */
  List<String> names() {
    Set<String> names = new TreeSet<>();
    for (int point = 0; point < count(); point++) {
      names.add(name(point));
    }
    return List.copyOf(names);
  }

  Labels select(int[] points) {
    Labels chosen = of(new double[points.length]);
    for (int p = 0; p < points.length; p++) {
      chosen.numbers[p] = numbers[points[p]];
      chosen.words[p] = words[points[p]];
    }
    return chosen;
  }
}
