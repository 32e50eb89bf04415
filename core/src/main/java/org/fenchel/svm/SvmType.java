package org.fenchel.svm;

/** The kinds of machine, in the order of LIBSVM's flag {@code -s}. */
public enum SvmType {
  /** A classifier in which {@code C} prices the margin errors. */
  C_SVC,
  /** A classifier in which {@code ν} bounds the share of margin errors. */
  NU_SVC,
  /** The region that holds all but a share {@code ν} of the points. */
  ONE_CLASS,
  /** A regression that does not count errors within a tube of half-width {@code ε}. */
  EPSILON_SVR,
  /** A regression whose tube leaves out at most a share {@code ν} of the points. */
  NU_SVR;

  /** Returns whether labels are classes. */
  public boolean isClassifier() {
    return this == C_SVC || this == NU_SVC;
  }

  /** Returns whether labels are values to be fitted. */
  public boolean isRegression() {
    return this == EPSILON_SVR || this == NU_SVR;
  }

  /** Returns whether the type has the parameter {@code C}. */
  public boolean hasCost() {
    return this == C_SVC || isRegression();
  }
}
