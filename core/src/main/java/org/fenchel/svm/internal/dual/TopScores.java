package org.fenchel.svm.internal.dual;

/** The few highest of many scores, kept in a heap whose root is the lowest of them. */
final class TopScores {
  private final int[] members;
  private final double[] scores;
  private int wanted;
  private int count;

  TopScores(int capacity) {
    members = new int[capacity];
    scores = new double[capacity];
  }

  /** Starts again, looking for at least one. */
  void reset(int howMany) {
    wanted = howMany;
    count = 0;
  }

  /** Returns the score that a candidate must beat. */
  double bar() {
    return count < wanted ? Double.NEGATIVE_INFINITY : scores[0];
  }

  /** Adds a candidate whose score beats the bar. */
  void add(int member, double score) {
    int hole;
    if (count < wanted) {
      for (hole = count++; hole > 0 && scores[(hole - 1) / 2] > score; hole = (hole - 1) / 2) {
        move((hole - 1) / 2, hole);
      }
    } else {
      hole = 0;
      for (int child = 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && scores[child + 1] < scores[child] ? 1 : 0;
        if (scores[child] >= score) {
          break;
        }
        move(child, hole);
        hole = child;
      }
    }
    members[hole] = member;
    scores[hole] = score;
  }

  private void move(int from, int to) {
    members[to] = members[from];
    scores[to] = scores[from];
  }

  int count() {
    return count;
  }

  int member(int position) {
    return members[position];
  }
}
