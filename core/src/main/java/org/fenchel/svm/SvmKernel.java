package org.fenchel.svm;

import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.jspecify.annotations.Nullable;

/** A kernel function, with LIBSVM's parameters. Immutable. */
public final class SvmKernel {
  /** The family of a kernel. */
  public enum Type {
    /** {@code x·y}. */
    LINEAR,
    /** {@code (γ·x·y + coef0)^degree}. */
    POLYNOMIAL,
    /** {@code exp(−γ‖x − y‖²)}. */
    RBF,
    /** {@code tanh(γ·x·y + coef0)}. */
    SIGMOID,
    /** Values that the caller has computed: see {@link #precomputed}. */
    PRECOMPUTED
  }

  private final Type type;
  private final KernelFormula formula;

  private SvmKernel(Type type, double gamma, double coef0, int degree) {
    Arguments.nonNegative("The kernel's gamma", gamma);
    Arguments.finite("The kernel's coef0", coef0);
    Arguments.nonNegative("The kernel's degree", degree);
    this.type = type;
    // A precomputed value is the dot product of its row with a unit vector.
    String kind = (type == Type.PRECOMPUTED ? Type.LINEAR : type).name();
    this.formula = new KernelFormula(KernelFormula.Kind.valueOf(kind), gamma, coef0, degree);
  }

  /** Returns {@code x·y}. */
  public static SvmKernel linear() {
    return new SvmKernel(Type.LINEAR, 0, 0, 0);
  }

  /** Returns {@code (γ·x·y + coef0)^degree}. */
  public static SvmKernel polynomial(int degree, double gamma, double coef0) {
    return new SvmKernel(Type.POLYNOMIAL, gamma, coef0, degree);
  }

  /** Returns {@code exp(−γ‖x − y‖²)}. */
  public static SvmKernel rbf(double gamma) {
    return new SvmKernel(Type.RBF, gamma, 0, 0);
  }

  /** Returns {@code tanh(γ·x·y + coef0)}. */
  public static SvmKernel sigmoid(double gamma, double coef0) {
    return new SvmKernel(Type.SIGMOID, gamma, coef0, 0);
  }

  /**
   * Returns the kernel whose values are the samples themselves: feature {@code j} of a point is its
   * kernel value with the training point numbered {@code j}. Training points have their number as
   * feature 0, or if there is no feature 0, are a square matrix and numbered from 1.
   */
  public static SvmKernel precomputed() {
    return new SvmKernel(Type.PRECOMPUTED, 0, 0, 0);
  }

  /** Returns the kernel of a family, ignoring the parameters that it does not have. */
  public static SvmKernel of(Type type, int degree, double gamma, double coef0) {
    return switch (type) {
      case LINEAR -> linear();
      case POLYNOMIAL -> polynomial(degree, gamma, coef0);
      case RBF -> rbf(gamma);
      case SIGMOID -> sigmoid(gamma, coef0);
      case PRECOMPUTED -> precomputed();
    };
  }

  /** Returns the family. */
  public Type type() {
    return type;
  }

  /** Returns {@code γ}, or 0 for the linear kernel. */
  public double gamma() {
    return formula.gamma();
  }

  /** Returns the constant term, or 0 where there is none. */
  public double coef0() {
    return formula.coef0();
  }

  /** Returns the degree of a polynomial, and 0 for other kernels. */
  public int degree() {
    return formula.degree();
  }

  /** Returns whether training is convex for all data, so that it has a duality gap. */
  public boolean isPositiveSemidefinite() {
    return type != Type.SIGMOID && type != Type.PRECOMPUTED && coef0() >= 0;
  }

  /** Returns whether the kernel has a {@code γ}. */
  public boolean hasGamma() {
    return type != Type.LINEAR && type != Type.PRECOMPUTED;
  }

  /** Returns this kernel with another {@code γ}, if it has one. */
  public SvmKernel withGamma(double gamma) {
    return of(type, degree(), gamma, coef0());
  }

  KernelFormula formula() {
    return formula;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SvmKernel kernel
        && type == kernel.type
        && formula.equals(kernel.formula);
  }

  @Override
  public int hashCode() {
    return formula.hashCode();
  }

  @Override
  public String toString() {
    return type + "(degree " + degree() + ", gamma " + gamma() + ", coef0 " + coef0() + ")";
  }
}
