package org.fenchel.svm;

/**
 * The variables of one round: the worst violators of optimality from both sides, and up to as many
 * from the last round, which keeps successive rounds from undoing each other.
 */
final class WorkingSet {
  private final int capacity;
  private final boolean[] chosen;
  private final Leaders leaders;
  private int[] members;
  private int[] previous;
  private int count;

  WorkingSet(int capacity, int variables) {
    this.capacity = Math.min(capacity, variables);
    chosen = new boolean[variables];
    leaders = new Leaders(this.capacity);
    members = new int[this.capacity];
    previous = new int[this.capacity];
  }

  /**
   * Returns a good size. A larger set takes fewer rounds, but its block is computed afresh in each,
   * so it stays a small share of the variables, the more so if kernel values are dear.
   */
  static int sizeFor(int variables, double entryCost) {
    int share =
        Integer.highestOneBit(
            variables
                / (entryCost > 250 ? Integer.getInteger("qa", 12) : Integer.getInteger("qb", 6)));
    return Math.min(variables, Math.max(128, Math.min(Integer.getInteger("q", 1024), share)));
  }

  /** Chooses the next set, and returns whether it can differ from the last. */
  boolean select(DualPoint point) {
    if (count == point.size()) {
      return false;
    }
    int[] last = members;
    int lastCount = count;
    members = previous;
    previous = last;
    count = 0;
    for (int k = 0; k < lastCount; k++) {
      chosen[last[k]] = false;
    }
    int kept = capacity < 4 ? 0 : capacity / 2;
    for (int k = lastCount - 1; k >= 0 && count < kept; k--) {
      if (point.isFree(last[k])) {
        add(last[k]);
      }
    }
    addWorst(point, 1, (capacity - count) / 2);
    addWorst(point, -1, capacity - count);
    addWorst(point, 1, capacity - count);
    return true;
  }

  /** Adds the variables that gain most by rising (direction 1) or by falling (−1). */
  private void addWorst(DualPoint point, int direction, int howMany) {
    if (howMany == 0) {
      return;
    }
    leaders.reset(howMany);
    double bar = leaders.bar();
    for (int i = 0; i < chosen.length; i++) {
      double slope = direction * point.gradient(i);
      if (slope > bar && !chosen[i] && (direction > 0 ? point.canRise(i) : point.canFall(i))) {
        leaders.add(i, slope);
        bar = leaders.bar();
      }
    }
    for (int k = 0; k < leaders.count(); k++) {
      add(leaders.member(k));
    }
  }

  private void add(int variable) {
    chosen[variable] = true;
    members[count++] = variable;
  }

  int capacity() {
    return capacity;
  }

  int count() {
    return count;
  }

  int member(int position) {
    return members[position];
  }
}
