package org.fenchel.solver.internal.interior;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;

/**
 * Mehrotra's infeasible primal-dual method (1992). Its user supplies a starting point with {@code
 * s, z > 0} and a {@link KktSystem}, and judges the iterates.
 */
public final class PredictorCorrector {
  /** A step this short shows that rounding has blocked the method. */
  public static final double SHORTEST_STEP = 1e-12;

  /** The least share of the way to the boundary that a step goes. */
  private static final double TO_BOUNDARY = 0.99;

  private static final int CENTRALITY_CORRECTIONS = 2;

  /** How the corrector and the step length are chosen. */
  public enum Variant {
    /** With Gondzio's corrections toward the central path (1996), each of which costs a solve. */
    GONDZIO,
    /** The same with a primal and a dual step length, which only a linear objective allows. */
    GONDZIO_TWO_STEPS,
    /**
     * Two solves a step, for a system whose solves pass over all the data. The second-order term is
     * scaled by the predictor's step length, since a predictor that is soon blocked overstates it.
     */
    DAMPED
  }

  private record Steps(double primal, double dual) {}

  private final Variables at;
  private final Variant variant;

  /** The change that a step should make in {@code s∘z}. */
  private final Dense change;

  private final Dense products;
  private final Dense scratch;
  private Variables direction;
  private Variables trial;

  /** Takes the iterate, which each step moves. */
  public PredictorCorrector(Variables at, Variant variant, Site site) {
    this.at = at;
    this.variant = variant;
    direction = at.zerosLike(site);
    trial = variant == Variant.DAMPED ? direction : at.zerosLike(site);
    change = site.zeros(at.s().length());
    products = site.zeros(at.s().length());
    scratch = site.zeros(at.s().length());
  }

  /** Returns the direction of the latest step. */
  public Variables direction() {
    return direction;
  }

  /**
   * Takes a step and returns its primal length. If the system gives no finite direction, it returns
   * NaN and leaves the iterate as it is.
   */
  public double step(KktSystem system) {
    double mu = at.mu();
    double target;
    do {
      // Predict: aim at s∘z = 0.
      change.multiply(at.s(), at.z());
      change.scale(-1, change);
      if (!system.factorise(at) || !system.solve(at, change, true, direction)) {
        return Double.NaN;
      }
      // σ = (μ after that step / μ)³
      Steps predicted = longestSteps(direction, 1);
      double sigma = Math.pow(productsAfter(predicted).sum() / change.length() / mu, 3);
      target = mu == 0 ? 0 : mu * Math.min(1, sigma);
      // Correct: aim at s∘z = σμ, allowing for the prediction's second-order term.
      scratch.multiply(direction.s(), direction.z());
      change.combine(1, change, variant == Variant.DAMPED ? -predicted.primal : -1, scratch);
      Elementwise.affine(1, change, target, change);
      if (!system.solve(at, change, false, direction)) {
        return Double.NaN;
      }
    } while (!system.wasAccurate() && system.stiffen());

    double share = TO_BOUNDARY;
    Steps steps;
    if (variant == Variant.DAMPED) {
      steps = longestSteps(direction, 1 / share);
    } else {
      steps = recentre(system, target);
      // Stop short of the boundary, by less as the target nears zero.
      share = Math.max(share, Math.min(0.999, 1 - (mu == 0 ? 0 : target / mu)));
    }
    if (!Double.isFinite(productsAfter(steps).sum())) {
      return Double.NaN;
    }
    at.move(share * steps.primal, share * steps.dual, direction);
    return share * steps.primal;
  }

  /** Pulls in the products that would stray from the target on a longer step, while that helps. */
  private Steps recentre(KktSystem system, double target) {
    Steps steps = longestSteps(direction, 1);
    for (int k = 0; k < CENTRALITY_CORRECTIONS && Math.min(steps.primal, steps.dual) < 0.9; k++) {
      productsAfter(
          new Steps(Math.min(1, 1.5 * steps.primal + 0.2), Math.min(1, 1.5 * steps.dual + 0.2)));
      ProximalMaps.clamp(products, 0.1 * target, 10 * target, scratch);
      scratch.combine(1, scratch, -1, products);
      ProximalMaps.clamp(scratch, -10 * target, Double.POSITIVE_INFINITY, scratch);
      change.combine(1, change, 1, scratch);
      if (!system.solve(at, change, false, trial) || !system.wasAccurate()) {
        break;
      }
      Steps longer = longestSteps(trial, 1);
      if (!(longer.primal + longer.dual >= 1.01 * (steps.primal + steps.dual))) {
        break;
      }
      Variables former = direction;
      direction = trial;
      trial = former;
      steps = longer;
    }
    return steps;
  }

  /** Returns {@code s∘z} as it would be after these steps. */
  private Dense productsAfter(Steps steps) {
    products.combine(1, at.s(), steps.primal, direction.s());
    scratch.combine(1, at.z(), steps.dual, direction.z());
    products.multiply(products, scratch);
    return products;
  }

  /** With a quadratic term the dual equation holds both kinds of variable, so they step alike. */
  private Steps longestSteps(Variables d, double limit) {
    double primal = longestStep(at.s(), d.s(), limit);
    double dual = longestStep(at.z(), d.z(), limit);
    return variant == Variant.GONDZIO_TWO_STEPS
        ? new Steps(primal, dual)
        : new Steps(Math.min(primal, dual), Math.min(primal, dual));
  }

  /** Returns the largest {@code α ≤ limit} with {@code value + α·d ≥ 0}. */
  private double longestStep(Dense value, Dense d, double limit) {
    scratch.divide(d, value);
    scratch.scale(-1, scratch);
    return 1 / Math.max(1 / limit, Elementwise.max(scratch));
  }
}
