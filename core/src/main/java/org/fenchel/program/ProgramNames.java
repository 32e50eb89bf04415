package org.fenchel.program;

import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The names of a program's variables or constraints, and the way back from a name to its place. */
final class ProgramNames {
  private final String kind;
  private final List<String> names;
  private final Map<String, Integer> places = new HashMap<>();

  private ProgramNames(String kind, List<String> names) {
    this.kind = kind;
    this.names = names;
  }

  static ProgramNames of(String kind, List<String> names, int count) {
    if (names.size() != count) {
      throw new IllegalArgumentException(
          "There are " + count + " " + kind + "s, but " + names.size() + " names for them.");
    }
    ProgramNames all = new ProgramNames(kind, List.copyOf(names));
    for (int i = 0; i < count; i++) {
      if (all.places.put(all.names.get(i), i) != null) {
        throw new IllegalArgumentException(
            "Two " + kind + "s are named \"" + all.names.get(i) + "\".");
      }
    }
    return all;
  }

  /** Returns the names {@code x0}, {@code x1}, …, which are made when they are asked for. */
  static ProgramNames numbered(String kind, String prefix, int count) {
    return new ProgramNames(
        kind,
        new AbstractList<>() {
          @Override
          public String get(int index) {
            return prefix + Objects.checkIndex(index, count);
          }

          @Override
          public int size() {
            return count;
          }
        });
  }

  List<String> list() {
    return names;
  }

  int placeOf(String name) {
    int place = places.isEmpty() ? names.indexOf(name) : places.getOrDefault(name, -1);
    if (place < 0) {
      throw new IllegalArgumentException("No " + kind + " is named \"" + name + "\".");
    }
    return place;
  }
}
