package org.fenchel.svm.internal.dual;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.data.internal.Classes;

/**
 * The points of one decision function: those of two classes, or of one if both numbers are equal. A
 * position among them is called a slot.
 */
public record ClassPair(Classes classes, int positive, int negative) {
  public int positives() {
    return classes.size(positive);
  }

  public int size() {
    return positives() + (positive == negative ? 0 : classes.size(negative));
  }

  public int point(int slot) {
    return slot < positives()
        ? classes.start(positive) + slot
        : classes.start(negative) + slot - positives();
  }

  /** Returns the pairs in LIBSVM's order: (0, 1), (0, 2), …, (1, 2), …. */
  public static List<ClassPair> all(Classes classes) {
    List<ClassPair> pairs = new ArrayList<>();
    for (int positive = 0; positive < classes.count(); positive++) {
      for (int negative = positive + 1; negative < classes.count(); negative++) {
        pairs.add(new ClassPair(classes, positive, negative));
      }
    }
    return pairs;
  }
}
