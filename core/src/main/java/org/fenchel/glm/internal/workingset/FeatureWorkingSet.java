package org.fenchel.glm.internal.workingset;

import java.util.Arrays;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.glm.internal.bound.Correlations;
import org.fenchel.glm.internal.bound.DualityGap;

/**
 * The columns that coordinate descent works on, each in a slot. The set at most doubles in a round,
 * by the columns that break the dual constraint most, and sheds idle ones when they have piled up.
 */
final class FeatureWorkingSet {
  private static final int LEAST_GROWTH = 32;

  /** The column in each slot. */
  final int[] members;

  /** After {@link #shed}, the slot that each member had before. */
  final int[] formerSlots;

  int size;

  private final CentredColumns columns;
  private final DualityGap bound;
  private final boolean peaksOnly;
  private final boolean[] isMember;
  private final double[] scores;
  private final double[] ranking;

  /**
   * With {@code peaksOnly}, neighbours are so alike that only the best of a run is worth adding.
   */
  FeatureWorkingSet(CentredColumns columns, DualityGap bound, boolean peaksOnly) {
    this.columns = columns;
    this.bound = bound;
    this.peaksOnly = peaksOnly;
    members = new int[columns.count];
    formerSlots = new int[columns.count];
    isMember = new boolean[columns.count];
    scores = new double[columns.count];
    ranking = new double[columns.count];
    admitFirst(bound.unpenalised);
  }

  void admitFirst(int count) {
    for (int j = 0; j < count; j++) {
      if (!isMember[j] && columns.norm[j] > 0) {
        admit(j);
      }
    }
  }

  private void admit(int j) {
    isMember[j] = true;
    members[size++] = j;
  }

  /** Returns how many members have no penalty. They hold the first slots. */
  int unpenalised() {
    int count = 0;
    while (count < size && members[count] < bound.unpenalised) {
      count++;
    }
    return count;
  }

  /** Drops the members that are zero and far from entering, if they are many, and says if so. */
  boolean shed(double[] w, double l1) {
    int idle = 0;
    for (int k = 0; k < size; k++) {
      idle += isIdle(members[k], w, l1) ? 1 : 0;
    }
    if (idle < Math.max(LEAST_GROWTH, size / 5)) {
      return false;
    }
    int kept = 0;
    for (int k = 0; k < size; k++) {
      int j = members[k];
      isMember[j] = !isIdle(j, w, l1);
      if (isMember[j]) {
        formerSlots[kept] = k;
        members[kept++] = j;
      }
    }
    size = kept;
    return true;
  }

  private boolean isIdle(int j, double[] w, double l1) {
    return w[j] == 0
        && j >= bound.unpenalised
        && (bound.correlations.isScreened(j)
            || bound.correlations.ceiling(j) < DualityGap.NEAR * DualityGap.NEAR * l1);
  }

  /** Admits the best candidates, and returns whether all that break the constraint are in. */
  boolean grow(double[] w, double l1) {
    Correlations correlations = bound.correlations;
    int support = 0;
    for (int k = 0; k < size; k++) {
      support += w[members[k]] != 0 ? 1 : 0;
    }
    int candidates = 0;
    for (int k = 0; k < correlations.freshCount; k++) {
      int j = correlations.fresh[k];
      scores[k] = Double.NEGATIVE_INFINITY;
      if (isCandidate(j, l1)) {
        // How far the dual point is beyond the column's constraint.
        scores[k] = (correlations.ceiling(j) - l1) / columns.norm[j];
        ranking[candidates++] = scores[k];
      }
    }
    int room = Math.max(LEAST_GROWTH, support);
    double least = -Double.MAX_VALUE;
    if (candidates > room) {
      Arrays.sort(ranking, 0, candidates);
      least = ranking[candidates - room];
    }
    for (int k = 0; k < correlations.freshCount; k++) {
      if (scores[k] >= least) {
        admit(correlations.fresh[k]);
      }
    }
    return least <= 0;
  }

  private boolean isCandidate(int j, double l1) {
    Correlations correlations = bound.correlations;
    double product = correlations.ceiling(j);
    if (isMember[j]
        || correlations.isScreened(j)
        || columns.norm[j] == 0
        || product < DualityGap.NEAR * l1) {
      return false;
    }
    return !peaksOnly || !(outranks(j - 1, product) || outranks(j + 1, product));
  }

  private boolean outranks(int j, double product) {
    return j >= bound.unpenalised
        && j < columns.count
        && !isMember[j]
        && !bound.correlations.isScreened(j)
        && bound.correlations.ceiling(j) > product;
  }
}
