package org.fenchel.program.internal.pdhg;

/**
 * The step sizes τ, σ and ρ of {@code x}, {@code y} and {@code w}, which keep {@code τ(σ‖A‖² +
 * ρ‖Q‖) < 1}. The rate of convergence is best when each is in proportion to the distance that its
 * variable has yet to go, and the distances of the last epoch stand in for those.
 */
final class PdhgStepSizes {
  /** A length for each block of variables. That of {@code w} is {@code √(wᵀQw)}. */
  record Lengths(double x, double y, double w) {}

  private static final double SHORT_OF_THE_LIMIT = 0.996;

  /** The share of the way to its target that a weight goes, on a logarithmic scale. */
  private static final double GAIN = 0.5;

  /** The power with which the larger of the two errors draws the weight to its side. */
  private static final double LEANING = 0.3;

  /** The factor by which the target shuns a block that did not move at all. */
  private static final double IDLE = 10;

  /** A dual step that takes less than this share of 1/τ could grow at almost no cost. */
  private static final double LEAST_SHARE = 0.05;

  private static final double GREATEST_CHANGE = 1e3;
  private static final double GREATEST_WEIGHT = 1e30;
  private static final double EXTREME_WEIGHT = 1e12;
  private static final double TINY_RHO = 1e-3;

  private OperatorNorms norms;
  private double omega = 1;
  private double rho = 1;

  PdhgStepSizes(OperatorNorms norms) {
    this.norms = norms;
  }

  OperatorNorms norms() {
    return norms;
  }

  /** Shortens the steps to what the scaling guarantees, and returns whether they were longer. */
  boolean distrustNorms() {
    OperatorNorms estimated = norms;
    norms = new OperatorNorms(1, Math.signum(norms.q()));
    return norms.a() > estimated.a() || norms.q() > estimated.q();
  }

  /** Returns whether in {@code f32} a variable could soon overflow, or {@code w} fail to move. */
  boolean areExtreme() {
    return within(EXTREME_WEIGHT, omega) != omega || rho < TINY_RHO;
  }

  double tau() {
    return SHORT_OF_THE_LIMIT / (omega * norms.a() + rho * norms.q());
  }

  double sigma() {
    return omega / norms.a();
  }

  double rho() {
    return rho;
  }

  /**
   * Moves the primal weight ω toward {@code ‖Δy‖/‖Δx‖}, and ρ likewise.
   *
   * @param imbalance the error in the rows over that in the columns, which a larger weight lowers
   */
  void balance(Lengths moved, double imbalance) {
    double change =
        moved.x > 0 && moved.y > 0
            ? moved.y / moved.x / omega
            : StrictMath.pow(IDLE, Math.signum(moved.y - moved.x));
    omega = toward(omega, change * StrictMath.pow(imbalance, LEANING));
    if (norms.q() > 0) {
      if (moved.x > 0) {
        double target = moved.w / (moved.x * Math.sqrt(norms.q()));
        rho = toward(rho, target / rho);
      }
      double parity = norms.a() / norms.q();
      rho = Math.min(1, Math.max(rho, LEAST_SHARE * omega * parity));
      omega = Math.max(omega, LEAST_SHARE * rho / parity);
    }
  }

  /** Moves the primal weight by the imbalance alone. */
  void lean(double imbalance) {
    omega = toward(omega, StrictMath.pow(imbalance, LEANING));
  }

  private static double toward(double weight, double change) {
    return within(GREATEST_WEIGHT, weight * StrictMath.pow(within(GREATEST_CHANGE, change), GAIN));
  }

  private static double within(double factor, double value) {
    return Math.max(1 / factor, Math.min(factor, value));
  }
}
