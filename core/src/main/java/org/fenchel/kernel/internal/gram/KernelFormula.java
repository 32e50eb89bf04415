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

  public double apply(double dot, double xNorm, double yNorm) {
    return switch (kind) {
      case LINEAR -> dot;
      case POLYNOMIAL -> Math.pow(gamma * dot + coef0, degree);
      case RBF -> StrictMath.exp(-gamma * Math.max(0, xNorm + yNorm - 2 * dot));
      case SIGMOID -> StrictMath.tanh(gamma * dot + coef0);
    };
  }
}
