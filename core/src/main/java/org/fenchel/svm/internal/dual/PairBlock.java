package org.fenchel.svm.internal.dual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.fenchel.data.internal.Classes;

/**
 * The pairs of each class of one group with each of another, or among the classes of one group. A
 * block is the unit of work that runs beside others. Unless classes are many and small, it is one
 * pair.
 */
public final class PairBlock {
  /** From so many classes on, the small ones come in groups. */
  private static final int MANY_CLASSES = 24;

  static final int SMALL_CLASS = 64;
  static final int GROUP_POINTS = 256;

  private final Classes classes;
  final int[] first;
  final int[] second;

  private PairBlock(Classes classes, int[] first, int[] second) {
    this.classes = classes;
    this.first = first;
    this.second = second;
  }

  /** Returns the one function of a machine that has no classes. */
  public static PairBlock whole(Classes classes) {
    return new PairBlock(classes, new int[1], new int[1]);
  }

  /** Returns blocks that hold each pair once. Single pairs come in LIBSVM's order. */
  public static List<PairBlock> all(Classes classes) {
    List<int[]> groups = groups(classes);
    List<PairBlock> blocks = new ArrayList<>();
    for (int g = 0; g < groups.size(); g++) {
      for (int h = groups.get(g).length > 1 ? g : g + 1; h < groups.size(); h++) {
        blocks.add(new PairBlock(classes, groups.get(g), groups.get(h)));
      }
    }
    return blocks;
  }

  public static boolean areMany(Classes classes) {
    return classes.count() >= MANY_CLASSES;
  }

  private static List<int[]> groups(Classes classes) {
    List<int[]> groups = new ArrayList<>();
    int[] open = new int[GROUP_POINTS];
    int members = 0;
    int points = 0;
    for (int c = 0; c < classes.count(); c++) {
      if (!areMany(classes) || classes.size(c) > SMALL_CLASS) {
        groups.add(new int[] {c});
        continue;
      }
      if (points + classes.size(c) > GROUP_POINTS) {
        groups.add(Arrays.copyOf(open, members));
        members = 0;
        points = 0;
      }
      open[members++] = c;
      points += classes.size(c);
    }
    if (members > 0) {
      groups.add(Arrays.copyOf(open, members));
    }
    return groups;
  }

  /** Returns whether its classes are small ones among many, which {@link SmallPairs} solves. */
  public boolean isSmall() {
    return areMany(classes)
        && Math.max(classes.size(first[0]), classes.size(second[0])) <= SMALL_CLASS;
  }

  /** Returns whether its pairs are those among the classes of one group. */
  boolean isDiagonal() {
    return first.length > 1 && first[0] == second[0];
  }

  public void forEach(Consumer<ClassPair> action) {
    for (int a = 0; a < first.length; a++) {
      for (int b = isDiagonal() ? a + 1 : 0; b < second.length; b++) {
        action.accept(
            new ClassPair(classes, Math.min(first[a], second[b]), Math.max(first[a], second[b])));
      }
    }
  }
}
