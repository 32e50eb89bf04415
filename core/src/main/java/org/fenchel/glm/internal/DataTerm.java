package org.fenchel.glm.internal;

import java.util.Objects;
import org.fenchel.function.internal.datafit.Datafit;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Fused;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * The sum {@code Σ cᵢ·ℓ(yᵢ, zᵢ)} of a {@link Datafit} over rows, as a function of the predictions
 * {@code z}. A row that is held out has the cost 0.
 *
 * <p>It works through the kernel layer a strip of rows at a time, so its scratch space is small and
 * stays in the cache. It serves one thread at a time. An argument that is shorter than the targets
 * stands for the first rows.
 */
public class DataTerm {
  /** A strip that fits the second-level cache with its scratch space. */
  public static final int STRIP = 1 << 14;

  /** A row far on the wrong side has next to no curvature, and would ask for an endless step. */
  private static final double LEAST_CURVATURE = 1e-6;

  /** Dividing by a cost may round a slope so far beyond the conjugate's domain. */
  private static final double SLACK = 1 + 4 * Rounding.EPSILON;

  public final Datafit datafit;

  /** The targets, which are ±1 for a classifier. */
  public final Dense y;

  private final @Nullable Dense costs;
  private final int stripLength;
  private final Dense room;

  /** The first row of the present strip. */
  private int first;

  // The margins or residuals of the strip, the result of a formula, and its scratch space.
  Dense t;
  Dense out;
  Dense scratch;

  /** The first and second derivative along a line. */
  public record Derivatives(double first, double second) {}

  /** Takes arrays of the site. Without costs, each is 1. */
  public DataTerm(Datafit datafit, Dense y, @Nullable Dense costs, int stripLength, Site site) {
    this.datafit = datafit;
    this.y = y;
    this.costs = costs;
    this.stripLength = Math.min(stripLength, y.length());
    room = site.zeros(3 * this.stripLength);
    t = room.slice(0, 0);
    out = t;
    scratch = t;
  }

  /** Returns the cost of each row, if it was given them. */
  public final Dense costs() {
    return Objects.requireNonNull(costs);
  }

  /** Moves to the strip that starts at a row, and returns whether there is one before the end. */
  final boolean moveTo(int row, int end) {
    int length = Math.min(stripLength, end - row);
    first = row;
    if (length > 0 && length != t.length()) {
      t = room.slice(0, length);
      out = room.slice(stripLength, stripLength + length);
      scratch = room.slice(2 * stripLength, 2 * stripLength + length);
    }
    return length > 0;
  }

  /** Returns the present strip of an array. */
  final Dense strip(Dense perRow) {
    return perRow.view(first, t.shape());
  }

  /** Sets {@code t} to the margins or residuals of a strip of predictions. */
  final void load(Dense z) {
    if (datafit.isClassification()) {
      t.multiply(strip(y), z);
    } else {
      t.combine(1, z, -1, strip(y));
    }
  }

  /** Multiplies a strip by the costs. */
  private void weigh(Dense terms) {
    if (costs != null) {
      terms.multiply(terms, strip(costs));
    }
  }

  /** Turns {@code out} from slopes of the formula into derivatives by the predictions. */
  private void chain() {
    if (datafit.isClassification()) {
      out.multiply(out, strip(y));
    }
    weigh(out);
  }

  /** Sets {@code t} to the slopes of the formula that {@code factor·θ} stands for. */
  final void unchain(double factor, Dense theta) {
    t.scale(factor, strip(theta));
    if (datafit.isClassification()) {
      t.multiply(t, strip(y));
    }
    if (costs != null) {
      ProximalMaps.clamp(strip(costs), Double.MIN_NORMAL, Double.POSITIVE_INFINITY, scratch);
      t.divide(t, scratch);
    }
  }

  /** Sets {@code out = φ′(t)}. */
  void slope() {
    datafit.derivative(t, out, scratch);
  }

  /** Sets {@code out = φ″(t)}. */
  void secondDerivative() {
    datafit.curvature(t, out, scratch);
  }

  private double stripValue() {
    datafit.value(t, out, scratch);
    return costs == null ? out.sum() : out.dot(strip(costs));
  }

  public final double value(Dense z) {
    double sum = 0;
    for (int row = 0; moveTo(row, z.length()); row += stripLength) {
      load(strip(z));
      sum += stripValue();
    }
    return sum;
  }

  /** Returns the value at {@code z + step·d}. */
  public final double valueAlong(Dense z, double step, Dense d) {
    double sum = 0;
    for (int row = 0; moveTo(row, z.length()); row += stripLength) {
      t.combine(1, strip(z), step, strip(d));
      load(t);
      sum += stripValue();
    }
    return sum;
  }

  /** Returns the value where every prediction is the same. */
  public final double valueOfConstant(double z) {
    double sum = 0;
    for (int row = 0; moveTo(row, y.length()); row += stripLength) {
      t.fill(z);
      load(t);
      sum += stripValue();
    }
    return sum;
  }

  /** Sets {@code u}, which may be {@code z}, to the gradient, and returns the value. */
  public final double gradient(Dense z, Dense u) {
    double sum = 0;
    for (int row = 0; moveTo(row, z.length()); row += stripLength) {
      load(strip(z));
      sum += stripValue();
      slope();
      chain();
      strip(u).assign(out);
    }
    return sum;
  }

  /** Sets some rows of the multipliers {@code β}, which are minus the gradient. */
  public final void multipliers(Dense z, Dense beta, int from, int to) {
    for (int row = from; moveTo(row, to); row += stripLength) {
      load(strip(z));
      slope();
      chain();
      strip(beta).scale(-1, out);
    }
  }

  /** Sets {@code h} to the diagonal of the Hessian. */
  public final void curvature(Dense z, Dense h) {
    for (int row = 0; moveTo(row, z.length()); row += stripLength) {
      load(strip(z));
      secondDerivative();
      weigh(out);
      strip(h).assign(out);
    }
  }

  /**
   * Sets {@code h}, which may be {@code z}, to a diagonal that is positive wherever the slope is
   * not zero. A residual gets at least a share {@code damping} of {@code φ′(r)/r}, the weight of
   * iteratively reweighted least squares.
   */
  public final void dampedCurvature(Dense z, double damping, Dense h) {
    for (int row = 0; moveTo(row, z.length()); row += stripLength) {
      load(strip(z));
      Dense weights = strip(h);
      datafit.curvature(t, weights, scratch);
      if (!datafit.isQuadratic()) {
        slope();
        Elementwise.sign(out, scratch);
        out.multiply(out, scratch);
        if (!datafit.isClassification()) {
          t.multiply(t, scratch);
          ProximalMaps.clamp(t, Double.MIN_NORMAL, Double.POSITIVE_INFINITY, t);
          out.divide(out, t);
        }
        out.scale(datafit.isClassification() ? LEAST_CURVATURE : damping, out);
        Elementwise.maximum(weights, out, weights);
      }
      weigh(weights);
    }
  }

  /**
   * Returns the derivatives along {@code d} at {@code z + step·d}. The first is less that at {@code
   * z}, whose multipliers are {@code β}, so the rounding of {@code d} barely changes it.
   */
  public final Derivatives derivativesAlong(Dense z, double step, Dense d, Dense beta) {
    double firstDerivative = 0;
    double second = 0;
    for (int row = 0; moveTo(row, z.length()); row += stripLength) {
      Dense direction = strip(d);
      t.combine(1, strip(z), step, direction);
      load(t);
      slope();
      boolean known = datafit.curvatureFromSlope(out, scratch);
      chain();
      firstDerivative += Fused.combineAndDot(1, out, 1, strip(beta), out, direction);
      if (!known) {
        secondDerivative();
      }
      Dense h = known ? scratch : out;
      weigh(h);
      h.multiply(h, direction);
      second += h.dot(direction);
    }
    return new Derivatives(firstDerivative, second);
  }

  /** Moves {@code θ} to the nearest point at which {@code dual(sign, θ)} is finite. */
  public final void project(int sign, Dense theta) {
    for (int row = 0; moveTo(row, theta.length()); row += stripLength) {
      unchain(sign, theta);
      ProximalMaps.clamp(t, datafit.leastSlope(), datafit.greatestSlope(), out);
      chain();
      strip(theta).scale(sign, out);
    }
  }

  /**
   * Returns this term's part of the dual objective, minus its conjugate at {@code factor·θ}, less
   * what rounding may have added. It is −∞ outside the conjugate's domain.
   */
  public final double dual(double factor, Dense theta) {
    double least = datafit.leastSlope();
    double greatest = datafit.greatestSlope();
    double sum = 0;
    double magnitude = 0;
    for (int row = 0; moveTo(row, theta.length()); row += stripLength) {
      unchain(factor, theta);
      if (Double.isFinite(least) || Double.isFinite(greatest)) {
        ProximalMaps.clamp(t, SLACK * least, SLACK * greatest, out);
        out.combine(1, t, -1, out);
        if (out.normInfinity() > 0) {
          return Double.NEGATIVE_INFINITY;
        }
        ProximalMaps.clamp(t, least, greatest, t);
      }
      // The conjugate of c·φ(z − y) at θ is c·φ*(θ/c) + θy, and that of c·φ(yz) is c·φ*(yθ/c).
      datafit.conjugate(t, out, scratch);
      weigh(out);
      sum += out.sum();
      magnitude += out.norm1();
      if (!datafit.isClassification()) {
        out.multiply(strip(theta), strip(y));
        sum += factor * out.sum();
        magnitude += Math.abs(factor) * out.norm1();
      }
    }
    return -sum - Rounding.allowance(magnitude, theta.length());
  }
}
