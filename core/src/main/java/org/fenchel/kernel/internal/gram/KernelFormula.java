package org.fenchel.kernel.internal.gram;

/**
 * A kernel function {@code K(x, y)}, written in terms of {@code x·y}, {@code ‖x‖²} and {@code
 * ‖y‖²}.
 */
public record KernelFormula(Kind kind, double gamma, double coef0, int degree) {
  /** The family of the function. */
  public enum Kind {
    LINEAR,
    POLYNOMIAL,
    RBF,
    SIGMOID
  }

  /**
   * Returns how far a kernel value can be off, per unit of relative error in the dot products and
   * in itself, among points whose squared norms are at most {@code squaredNorm}.
   */
  public double sensitivity(double squaredNorm) {
    double argument = gamma * squaredNorm + Math.abs(coef0);
    return switch (kind) {
      case LINEAR -> squaredNorm;
      case POLYNOMIAL -> (degree + 1) * StrictMath.pow(argument, degree);
      case RBF -> 1 + 4 * argument;
      case SIGMOID -> 1 + argument;
    };
  }

  public double apply(double dot, double xNorm, double yNorm) {
    return switch (kind) {
      case LINEAR -> dot;
      case POLYNOMIAL -> Math.pow(gamma * dot + coef0, degree);
      case RBF -> StrictMath.exp(-gamma * Math.max(0, xNorm + yNorm - 2 * dot));
      case SIGMOID -> StrictMath.tanh(gamma * dot + coef0);
    };
  }
}
