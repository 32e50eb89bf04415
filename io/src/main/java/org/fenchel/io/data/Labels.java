package org.fenchel.io.data;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.fenchel.io.internal.DecimalScanner;
import org.fenchel.io.internal.TextBuffer;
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
