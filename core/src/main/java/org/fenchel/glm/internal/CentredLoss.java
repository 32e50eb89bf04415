package org.fenchel.glm.internal;

import java.util.Arrays;
import org.fenchel.data.internal.TargetStatistics;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.datafit.Datafit;
import org.fenchel.function.internal.datafit.LogisticLoss;
import org.fenchel.function.internal.datafit.SquaredLoss;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.Rounding;

/**
 * The data term of a model whose intercept is free. A regression's targets are centred, so that a
 * large offset costs no accuracy.
 */
public final class CentredLoss extends DataTerm {
  /** A strip that is long enough to be shared among threads. */
  private static final int LONG_STRIP = 1 << 20;

  /** What was taken off the target, and belongs to the intercept. */
  public final double offset;

  /** A good first intercept. */
  public final double start;

  /** The loss of that intercept alone. */
  public final double ofConstant;

  private CentredLoss(Datafit datafit, double[] target, double offset, double start, Site host) {
    super(datafit, host.zeros(target.length), null, LONG_STRIP, host);
    this.offset = offset;
    this.start = start;
    y.write(target);
    Elementwise.affine(1, y, -offset, y);
    ofConstant = valueOfConstant(start);
  }

  /** Takes the targets of a classifier as ±1. */
  public static CentredLoss of(Datafit datafit, double[] target, boolean intercept, Site host) {
    double mean = 0;
    for (double value : target) {
      mean += (value - target[0]) / target.length;
    }
    mean += target[0];
    if (!intercept || datafit.isClassification()) {
      double logOdds = intercept ? Math.log((1 + mean) / (1 - mean)) : 0;
      return new CentredLoss(datafit, target, 0, logOdds, host);
    }
    // A loss with a bounded slope is meant to resist outliers, which would move the mean.
    boolean robust = Double.isFinite(datafit.greatestSlope());
    return new CentredLoss(
        datafit, target, robust ? TargetStatistics.median(target) : mean, 0, host);
  }

  /** Returns the size of a typical target, or 1 if the loss cannot be rescaled. */
  public double unit() {
    double squares = y.dot(y);
    return squares > 0 && datafit.inUnitsOf(1).isPresent() ? Math.sqrt(squares / y.length()) : 1;
  }

  /** Returns the loss when targets and predictions are divided by the unit, over its square. */
  public Oracle rescaled() {
    double unit = unit();
    double[] scaled = Arrays.stream(targets()).map(target -> target / unit).toArray();
    return datafit.inUnitsOf(unit).orElse(datafit).against(Tensor.wrap(scaled));
  }

  /** Returns the targets less the {@link #offset}, which must not be changed. */
  public double[] targets() {
    return y.doubles();
  }

  /**
   * Returns how much the rounding of the predictions can add to a loss that is at its least.
   *
   * @param magnitude {@code Σ|wⱼ|‖xⱼ‖}, over so many terms
   * @param level the size of the terms of the intercept in the caller's units, but for the offset
   */
  public double noise(double magnitude, int terms, double level) {
    double error =
        Rounding.allowance(magnitude, terms)
            + 2 * Rounding.EPSILON * (level + Math.abs(offset)) * Math.sqrt(y.length());
    return datafit.smoothness() * error * error / 2;
  }

  public boolean isSquared() {
    return datafit instanceof SquaredLoss;
  }

  /** Returns whether it falls for ever as margins grow, so that separable classes have no fit. */
  public boolean isLogistic() {
    return datafit instanceof LogisticLoss;
  }

  /** Sets the weights of a Newton step, none of which is 0. */
  public void newtonWeights(Dense z, double damping, Dense weights) {
    if (datafit.isQuadratic()) {
      weights.fill(datafit.smoothness());
    } else {
      dampedCurvature(z, damping, weights);
      ProximalMaps.clamp(weights, 1e-100, Double.POSITIVE_INFINITY, weights);
    }
  }

  /** Moves a dual point to where the conjugate is finite. A regression's keeps its direction. */
  public void confine(Dense theta) {
    double radius = Math.min(-datafit.leastSlope(), datafit.greatestSlope());
    if (radius == 0) {
      project(1, theta);
    } else if (Double.isFinite(radius) && theta.normInfinity() > radius) {
      theta.scale(Math.nextDown(radius / theta.normInfinity()), theta);
    }
  }
}
