package org.fenchel.cli.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The part of a long vector or name that a report or a plot has room for. */
public final class Excerpts {
  private Excerpts() {}

  /** Returns the places of at most so many non-zeros, the largest first. */
  public static int[] largest(double[] values, int most) {
    int[] places = new int[most + 1];
    int count = 0;
    for (int j = 0; j < values.length; j++) {
      if (values[j] == 0) {
        continue;
      }
      int at = count;
      for (; at > 0 && Math.abs(values[places[at - 1]]) < Math.abs(values[j]); at--) {
        places[at] = places[at - 1];
      }
      places[at] = j;
      count = Math.min(most, count + 1);
    }
    return Arrays.copyOf(places, count);
  }

  /** Returns all places if there are few, and else those of the largest non-zeros, ascending. */
  public static List<Integer> allOrLargest(double[] values, int most) {
    IntStream places =
        values.length <= most
            ? IntStream.range(0, values.length)
            : Arrays.stream(largest(values, most)).sorted();
    return places.boxed().toList();
  }

  /** Returns a user's text on one line of at most so many characters, for a terminal. */
  public static String printable(String text, int length) {
    boolean fits = text.codePointCount(0, text.length()) <= length;
    String shown = fits ? text : text.substring(0, text.offsetByCodePoints(0, length - 3)) + "...";
    return shown.replaceAll("\\p{Cc}", " ");
  }
}
