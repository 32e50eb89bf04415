package org.fenchel.svm.internal.dual;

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

  /** Returns the slot of one of the pair's points. */
  public int slot(int point) {
    int place = point - classes.start(positive);
    return place >= 0 && place < positives()
        ? place
        : point - classes.start(negative) + positives();
  }
}
