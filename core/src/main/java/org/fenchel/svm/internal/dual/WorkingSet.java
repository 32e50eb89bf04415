package org.fenchel.svm.internal.dual;

import org.fenchel.kernel.internal.gram.DualRounds;

/**
 * The variables of one round.
 *
 * <p>Up to half are free variables of the last round, which keeps successive rounds from undoing
 * each other. The rest violate optimality. The very worst violators tend to resemble each other, so
 * that fixing a few fixes all; where rows are cheap, most places go to an even sample instead.
 */
final class WorkingSet {
  private static final int SMALLEST = 128;
  private static final int USUAL = 1024;
  static final int LARGEST = DualRounds.LARGEST_SET;

  /**
   * The set's block is computed afresh in each round, so it stays this much smaller than the
   * problem.
   */
  private static final int PROBLEM_TO_SET = 6;

  /** With a sample, one place in so many goes to each side's worst violators. */
  private static final int PLACES_PER_WORST = 16;

  /** The sample leaves out violations below this share of the largest. */
  private static final double NEGLIGIBLE = 0.02;

  private final SvmDual point;
  private final int capacity;
  private final boolean[] chosen;
  private final int[] candidates;
  private final TopScores leaders;
  private int[] members;
  private int[] previous;
  private int count;

  WorkingSet(int limit, SvmDual point, boolean sampled) {
    this.point = point;
    capacity = Math.min(limit, point.movable());
    chosen = new boolean[point.size()];
    candidates = new int[sampled ? point.size() : 0];
    leaders = new TopScores(capacity);
    members = new int[capacity];
    previous = new int[capacity];
  }

  /** Returns the size of the largest set that a problem would use. */
  static int capacityFor(int variables) {
    int share = Integer.highestOneBit(variables / PROBLEM_TO_SET);
    return Math.min(variables, Math.max(SMALLEST, Math.min(LARGEST, share)));
  }

  /** Convergence is slow unless the set can hold all free variables at once. */
  static int sizeFor(int capacity, SvmDual.Values values) {
    return Math.min(capacity, values.free() > USUAL * 3 / 4 ? LARGEST : USUAL);
  }

  /** Chooses the next set, and returns whether it can differ from the last. */
  boolean select(SvmDual.Values values) {
    if (capacity == point.movable()) {
      boolean first = count == 0;
      for (int i = 0; first && i < point.size(); i++) {
        if (point.canRise(i) || point.canFall(i)) {
          add(i);
        }
      }
      return first;
    }
    int size = sizeFor(capacity, values);
    keepFree(size < 4 * point.groups() ? 0 : size / 2);
    for (int group = 0; group < point.groups(); group++) {
      addViolators(group, values.group(group), count + (size - count) / (point.groups() - group));
    }
    return true;
  }

  /** Fills the set up to a size with the variables of one group. */
  private void addViolators(int group, SvmDual.Group state, int size) {
    if (candidates.length > 0) {
      int worst = Math.max(1, (size - count) / PLACES_PER_WORST);
      addWorst(group, 1, worst);
      addWorst(group, -1, worst);
      addSample(group, 1, state, (size - count) / 2);
      addSample(group, -1, state, size - count);
    }
    addWorst(group, 1, (size - count) / 2);
    addWorst(group, -1, size - count);
    addWorst(group, 1, size - count);
  }

  /** Empties the set but for some of its free variables, the newest first. */
  private void keepFree(int howMany) {
    int[] last = members;
    int lastCount = count;
    members = previous;
    previous = last;
    count = 0;
    for (int k = lastCount - 1; k >= 0; k--) {
      chosen[last[k]] = false;
      if (count < howMany && point.isFree(last[k])) {
        add(last[k]);
      }
    }
  }

  /** Adds the variables that gain most by rising (direction 1) or by falling (−1). */
  private void addWorst(int group, int direction, int howMany) {
    if (howMany == 0) {
      return;
    }
    leaders.reset(howMany);
    double bar = leaders.bar();
    for (int i = point.start(group), end = point.end(group); i < end; i++) {
      double slope = direction * point.gradient[i];
      if (slope > bar && isAvailable(i, direction)) {
        leaders.add(i, slope);
        bar = leaders.bar();
      }
    }
    for (int k = 0; k < leaders.count(); k++) {
      add(leaders.member(k));
    }
  }

  private void addSample(int group, int direction, SvmDual.Group state, int howMany) {
    double bar = direction * state.bias() + NEGLIGIBLE * state.violation();
    int found = 0;
    for (int i = point.start(group), end = point.end(group); i < end; i++) {
      if (direction * point.gradient[i] > bar && isAvailable(i, direction)) {
        candidates[found++] = i;
      }
    }
    int taken = Math.min(found, howMany);
    for (int k = 0; k < taken; k++) {
      add(candidates[(int) ((long) k * found / taken)]);
    }
  }

  private boolean isAvailable(int variable, int direction) {
    return !chosen[variable] && (direction > 0 ? point.canRise(variable) : point.canFall(variable));
  }

  private void add(int variable) {
    chosen[variable] = true;
    members[count++] = variable;
  }

  int count() {
    return count;
  }

  /** Returns an array that begins with the members. */
  int[] members() {
    return members;
  }

  int member(int position) {
    return members[position];
  }
}
