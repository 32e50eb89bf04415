package org.fenchel.glm.internal;

import org.fenchel.data.internal.FeatureMatrix;
import org.fenchel.function.internal.datafit.Datafit;
import org.fenchel.function.internal.datafit.IntervalLoss;
import org.fenchel.glm.internal.bound.DualBound;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;

/**
 * One problem {@code min penalty(w) + Σ cᵢ·ℓ(yᵢ, xᵢ·w)}, and the point that its solver has reached.
 *
 * <p>Its arrays are on the host, in a site of its own, so that problems can take steps side by
 * side.
 */
public final class GlmProblem {
  public final FeatureMatrix design;
  public final DataTerm loss;

  /** {@link ElasticNet#RIDGE} or {@link ElasticNet#LASSO}. */
  public final ElasticNet penalty;

  public final ConvergenceState convergence;
  public final Site site;

  /** LIBLINEAR's factor on the tolerance of a gradient: the share of the smaller class. */
  public final double balance;

  public final Dense w;

  /** The predictions {@code Xw}. */
  public final Dense z;

  /** The multipliers, which are signed so that {@code w = Xᵀβ} at the optimum of a ridge. */
  public final Dense beta;

  /** {@code Xᵀβ}. */
  public final Dense xTBeta;

  /** The size of the gradient at {@code w = 0}, once it is known. */
  public double firstNorm = Double.NaN;

  /** The rows' targets and costs, and the factor on the tolerance that goes with them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Targets(double[] y, double[] costs, double balance) {}

  /** Starts from {@code w}, and leaves its result there. */
  public GlmProblem(
      FeatureMatrix design,
      Datafit datafit,
      Targets targets,
      ElasticNet penalty,
      ConvergenceState convergence,
      double[] w,
      Site site) {
    this.design = design;
    this.penalty = penalty;
    this.convergence = convergence;
    this.site = site;
    this.w = site.wrap(w);
    balance = targets.balance;
    Dense y = site.wrap(targets.y);
    Dense costs = site.wrap(targets.costs);
    loss =
        datafit instanceof IntervalLoss interval && !interval.squared()
            ? new SmoothedTerm(interval, y, costs, site)
            : new DataTerm(datafit, y, costs, DataTerm.STRIP, site);
    z = site.zeros(design.count());
    beta = site.zeros(design.count());
    xTBeta = site.zeros(w.length);
  }

  public double objective() {
    return penalty.of(w) + loss.value(z);
  }

  /** Sets the multipliers to those of the predictions. */
  public void updateMultipliers() {
    loss.multipliers(z, beta, 0, z.length());
  }

  /** Returns the bound that some multipliers prove, given their product with {@code Xᵀ}. */
  public double bound(Dense multipliers, Dense product) {
    return penalty.l1() > 0
        ? DualBound.lasso(design, loss, multipliers, product)
        : DualBound.ridge(
            design, convergence.leastGap(), loss.dual(-1, multipliers), multipliers, product);
  }

  /**
   * Tries the feasible point nearest to other multipliers for a bound. It overwrites both arrays.
   */
  public void tryMultipliers(Dense multipliers, Dense product) {
    loss.project(-1, multipliers);
    design.transposeTimes(multipliers.doubles(), product.doubles());
    convergence.raiseBound(bound(multipliers, product));
  }

  /** Leaves a problem that there is no time to begin. */
  public void leaveAtOrigin() {
    w.fill(0);
    convergence.leaveAt(loss.valueOfConstant(0));
  }
}
