package org.fenchel.svm.linear;

/**
 * The problem to solve: a penalty on {@code w} plus {@code C} times the sum of a loss over the
 * points. Each is one of LIBLINEAR's solver types. A type and its {@code _DUAL} twin pose the same
 * problem, and differ in what {@link Linear#epsilon} measures.
 */
public enum LinearType {
  /** {@code -s 0}: {@code ½‖w‖²} and {@code log(1 + exp(−y·w·x))}. */
  LOGISTIC(0, 0.01),
  /** {@code -s 1}: {@code ½‖w‖²} and {@code max(0, 1 − y·w·x)²}. */
  SQUARED_HINGE_DUAL(1, 0.1),
  /** {@code -s 2}: {@code ½‖w‖²} and {@code max(0, 1 − y·w·x)²}. */
  SQUARED_HINGE(2, 0.01),
  /** {@code -s 3}: {@code ½‖w‖²} and {@code max(0, 1 − y·w·x)}. */
  HINGE_DUAL(3, 0.1),
  /** {@code -s 4}: {@code ½Σ‖wₘ‖²} and {@code maxₘ([m ≠ y] + wₘ·x − w_y·x)}, for all classes. */
  CRAMMER_SINGER(4, 0.1),
  /** {@code -s 5}: {@code ‖w‖₁} and {@code max(0, 1 − y·w·x)²}. */
  L1_SQUARED_HINGE(5, 0.01),
  /** {@code -s 6}: {@code ‖w‖₁} and {@code log(1 + exp(−y·w·x))}. */
  L1_LOGISTIC(6, 0.01),
  /** {@code -s 7}: {@code ½‖w‖²} and {@code log(1 + exp(−y·w·x))}. */
  LOGISTIC_DUAL(7, 0.1),
  /** {@code -s 11}: {@code ½‖w‖²} and {@code max(0, |y − w·x| − p)²}. */
  SQUARED_SVR(11, 0.0001),
  /** {@code -s 12}: {@code ½‖w‖²} and {@code max(0, |y − w·x| − p)²}. */
  SQUARED_SVR_DUAL(12, 0.1),
  /** {@code -s 13}: {@code ½‖w‖²} and {@code max(0, |y − w·x| − p)}. */
  ABSOLUTE_SVR_DUAL(13, 0.1);

  private final int number;
  private final double defaultEpsilon;

  LinearType(int number, double defaultEpsilon) {
    this.number = number;
    this.defaultEpsilon = defaultEpsilon;
  }

  /**
   * Returns the type that LIBLINEAR's {@code -s} gives this number.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static LinearType of(int number) {
    for (LinearType type : values()) {
      if (type.number == number) {
        return type;
      }
    }
    throw new IllegalArgumentException(
        "The solver type must be 0 to 7 or 11 to 13, not " + number + ".");
  }

  /** Returns its number for LIBLINEAR's {@code -s}. */
  public int number() {
    return number;
  }

  /** Returns whether it predicts numbers and not classes. */
  public boolean isRegression() {
    return number >= SQUARED_SVR.number;
  }

  /** Returns whether its models give probabilities. */
  public boolean isLogistic() {
    return this == LOGISTIC || this == LOGISTIC_DUAL || this == L1_LOGISTIC;
  }

  /** Returns whether {@link Linear#search} takes it. */
  public boolean isSearchable() {
    return !isDual() && !isL1();
  }

  /** Returns how many weight vectors a model of so many classes has. A regression has one. */
  public int vectors(int classes) {
    return isRegression() || (classes == 2 && this != CRAMMER_SINGER) ? 1 : classes;
  }

  /** Returns its {@link Linear#epsilon} unless that is set. */
  public double defaultEpsilon() {
    return defaultEpsilon;
  }

  boolean isL1() {
    return this == L1_SQUARED_HINGE || this == L1_LOGISTIC;
  }

  boolean isDual() {
    return name().endsWith("_DUAL") || this == CRAMMER_SINGER;
  }
}
