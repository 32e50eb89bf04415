package org.fenchel.svm.internal.train;

/**
 * One decision function of a pair of classes, on some of its slots. Its values hold until the same
 * lane poses another.
 */
public interface DecisionFit extends AutoCloseable {
  /** Moves on to a larger {@code C}, from the solution so far. */
  void raiseCost(double larger);

  /** Keeps time back for the decision values at so many points. */
  default void expectDecisions(int points) {}

  /** Solves, and adds the objective to the total if the problem counts. */
  void solve();

  double bias();

  double coefficient(int slot);

  /** Returns the decision value at a slot's point, whether or not it was used. */
  double decision(int slot);

  @Override
  default void close() {}

  /** The function of a pair that has no points of one class, so that the other always wins. */
  record Constant(double bias) implements DecisionFit {
    @Override
    public void raiseCost(double larger) {}

    @Override
    public void solve() {}

    @Override
    public double coefficient(int slot) {
      return 0;
    }

    @Override
    public double decision(int slot) {
      return bias;
    }
  }
}
