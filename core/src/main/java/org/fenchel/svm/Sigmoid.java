package org.fenchel.svm;

/**
 * Turns a decision value {@code f} into the probability {@code 1 / (1 + exp(a·f + b))} of the
 * positive class (Platt, 1999). LIBSVM's files call the two numbers {@code probA} and {@code
 * probB}.
 */
public record Sigmoid(double a, double b) {
  /** Returns the probability at a decision value. */
  public double probability(double decision) {
    return 1 / (1 + StrictMath.exp(a * decision + b));
  }
}
