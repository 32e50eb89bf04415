package org.fenchel.glm.internal;

import org.fenchel.function.ConvexFunction;
import org.fenchel.function.Functions;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.regression.Loss;
import org.fenchel.regression.internal.TargetStatistics;

/** The sum of the rows' losses as a function of the predictions, and what its dual needs. */
public final class TargetLoss {
  /** A row far on the wrong side has next to no curvature, and would ask for an endless step. */
  private static final double LEAST_CURVATURE = 1e-6;

  /** What was taken off the target, and belongs to the intercept. */
  public final double offset;

  /** A good first intercept. */
  public final double start;

  /** The loss of that intercept alone. */
  public final double ofConstant;

  private final Loss loss;
  private final double[] y;
  private final Oracle sum;

  /** Takes a logistic target as ±1, and Huber's loss with its threshold. */
  public TargetLoss(Loss loss, double[] target, boolean intercept, Site host) {
    this.loss = loss;
    int n = target.length;
    double mean = 0;
    for (double value : target) {
      mean += (value - target[0]) / n;
    }
    mean += target[0];
    double centre = loss.type() == Loss.Type.HUBER ? TargetStatistics.median(target) : mean;
    offset = intercept && !isLogistic() ? centre : 0;
    start = intercept && isLogistic() ? Math.log((1 + mean) / (1 - mean)) : 0;
    y = new double[n];
    for (int i = 0; i < n; i++) {
      y[i] = target[i] - offset;
    }
    sum = FunctionHandle.open(inUnitsOf(1)).placedIn(host);
    Dense guess = host.zeros(n);
    guess.fill(start);
    ofConstant = sum.value(guess);
  }

  /** Returns the loss when targets and predictions are divided by a unit, over its square. */
  public ConvexFunction inUnitsOf(double unit) {
    double[] scaled = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      scaled[i] = y[i] / unit;
    }
    Tensor target = Tensor.wrap(scaled);
    return switch (loss.type()) {
      case SQUARED -> Functions.squaredDistance(target);
      case LOGISTIC -> Functions.logistic(target);
      case HUBER -> Functions.huber(delta() / unit).shiftedBy(target);
    };
  }

  /** Returns the size of a typical target. */
  public double unit() {
    double squares = 0;
    for (double value : y) {
      squares += value * value;
    }
    return squares > 0 ? Math.sqrt(squares / y.length) : 1;
  }

  /** Returns the targets less the {@link #offset}, which must not be changed. */
  public double[] targets() {
    return y;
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
            + 2 * Rounding.EPSILON * (level + Math.abs(offset)) * Math.sqrt(y.length);
    return smoothness() * error * error / 2;
  }

  private double delta() {
    return loss.delta().orElseThrow();
  }

  public boolean isSquared() {
    return loss.type() == Loss.Type.SQUARED;
  }

  public boolean isLogistic() {
    return loss.type() == Loss.Type.LOGISTIC;
  }

  /** Returns the largest second derivative. */
  public double smoothness() {
    return isLogistic() ? 0.25 : 1;
  }

  public double value(Dense z) {
    return sum.value(z);
  }

  /** Sets {@code u} to the derivatives at {@code z}, and returns the value. */
  public double slopes(Dense z, Dense u) {
    return sum.gradient(z, u);
  }

  /**
   * Sets positive weights that stand for the second derivatives. Where Huber's loss has none, they
   * are a share {@code damping} of those of the quadratic that lies above it.
   */
  public void curvatures(Dense z, Dense u, double damping, Dense weights) {
    double[] out = weights.doubles();
    if (isSquared()) {
      weights.fill(1);
    } else if (isLogistic()) {
      double[] slopes = u.doubles();
      for (int i = 0; i < y.length; i++) {
        double wrong = Math.abs(slopes[i]);
        out[i] = Math.max(1e-100, wrong * Math.max(LEAST_CURVATURE, 1 - wrong));
      }
    } else {
      double delta = delta();
      double[] predictions = z.doubles();
      for (int i = 0; i < y.length; i++) {
        double miss = Math.abs(predictions[i] - y[i]);
        out[i] = miss <= delta ? 1 : damping * delta / miss;
      }
    }
  }

  /** Moves a dual point to where the conjugate is finite. Only Huber's keeps its direction. */
  public void confine(Dense theta) {
    if (isLogistic()) {
      double[] values = theta.doubles();
      for (int i = 0; i < y.length; i++) {
        values[i] = -y[i] * Math.max(0, Math.min(1, -y[i] * values[i]));
      }
    } else if (!isSquared() && theta.normInfinity() > delta()) {
      theta.scale(Math.nextDown(delta() / theta.normInfinity()), theta);
    }
  }

  /** Returns minus the conjugate, less what rounding may have added. */
  public double dualValue(Dense theta) {
    double[] values = theta.doubles();
    double magnitude = 0;
    double complements = 0;
    for (int i = 0; i < y.length; i++) {
      magnitude += Math.abs(values[i] * y[i]);
      complements += Math.min(Math.abs(values[i]), Rounding.EPSILON);
    }
    double value = -sum.conjugateValue(theta);
    // The logistic conjugate forms 1 − p, which loses what a small p has below ε.
    return value
        - Rounding.allowance(magnitude + Math.abs(value), y.length)
        - (isLogistic() ? complements : 0);
  }
}
