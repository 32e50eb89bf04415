package org.fenchel.svm.margin;

import java.util.Locale;

/** The ways to solve a {@link MarginSvm}. All reach the same answer. */
public enum MarginMethod {
  /**
   * An interior-point method where there are few features or few points, and otherwise {@link
   * #FORWARD_BACKWARD}.
   */
  AUTO,
  /** Subgradient steps on {@code w}, with the best bias for each. */
  SUBGRADIENT,
  /** Projected gradient steps on the dual, with FISTA's momentum. */
  FORWARD_BACKWARD,
  /** Douglas-Rachford splitting of the dual into its quadratic and its constraints. */
  DOUGLAS_RACHFORD,
  /** Newton steps along the central path of the primal. */
  LOG_BARRIER;

  /** Returns the gap to stop at unless the options name one: 1e-6, or 1e-3 for subgradients. */
  public double defaultTolerance() {
    return this == SUBGRADIENT ? 1e-3 : 1e-6;
  }

  /** Returns the name as the command line spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
