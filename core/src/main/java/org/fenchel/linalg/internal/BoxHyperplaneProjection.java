package org.fenchel.linalg.internal;

import java.util.function.DoublePredicate;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Temporary;

/**
 * The projection on {@code low ≤ u ≤ high, aᵀu = total}, where each {@code aᵢ} is ±1.
 *
 * <p>It is {@code u = clamp(x − τa)}. The excess {@code aᵀu − total} falls piecewise linearly in
 * {@code τ}, with a slope of minus the number of free elements. So Newton's method, kept in a
 * bracket, ends in a few trials. An instance serves vectors of one length, on one thread.
 */
public final class BoxHyperplaneProjection {
  private static final int MOST_TRIALS = 200;

  private final double low;
  private final double high;
  private final double total;
  private final Temporary belowHigh = new Temporary();
  private final Temporary aboveLow = new Temporary();

  // What the latest trial found.
  private double excess;
  private double free;

  /** Takes limits within which some point is on the hyperplane. */
  public BoxHyperplaneProjection(double low, double high, double total) {
    this.low = low;
    this.high = high;
    this.total = total;
  }

  /**
   * Sets {@code out}, which is another array than {@code x}, to the nearest point of the set.
   *
   * @param guess where the search for {@code τ} starts
   * @return {@code τ}
   */
  public double project(Tensor x, Tensor normal, double guess, Tensor out) {
    return search(
        x.normInfinity(),
        guess,
        tau -> {
          out.combine(1, x, -tau, normal);
          ProximalMaps.clamp(out, low, high, out);
          excess = normal.dot(out) - total;
          if (!(Math.abs(excess) > 1e-15 * out.norm1())) {
            return true;
          }
          Tensor room = belowHigh.like(x);
          Elementwise.affine(-1, out, high, room);
          Elementwise.affine(1, out, -low, aboveLow.like(x));
          Elementwise.minimum(room, aboveLow.like(x), room);
          Elementwise.sign(room, room);
          free = room.sum();
          return false;
        });
  }

  /**
   * The same for host code and a normal of ones. A trial is then one pass, which on short vectors
   * is quicker than the nine kernels that it stands for.
   *
   * @param slack the excess that ends the search. It is then taken off the free elements
   */
  public void project(double[] x, double slack, double[] out) {
    double largest = 0;
    for (double value : x) {
      largest = Math.max(largest, Math.abs(value));
    }
    search(
        largest,
        0,
        tau -> {
          double sum = -total;
          int count = 0;
          for (int i = 0; i < x.length; i++) {
            out[i] = clamp(x[i] - tau);
            sum += out[i];
            count += isFree(out[i]) ? 1 : 0;
          }
          excess = sum;
          free = count;
          return Math.abs(sum) <= slack;
        });
    for (int i = 0; i < x.length; i++) {
      out[i] = isFree(out[i]) ? clamp(out[i] - excess / free) : out[i];
    }
  }

  /**
   * Returns the root of the excess, given the largest {@code |xᵢ|}.
   *
   * @param trial returns true if a {@code τ} is good enough, and else sets the excess and the count
   */
  private double search(double largest, double guess, DoublePredicate trial) {
    double above = largest + Math.max(Math.abs(low), Math.abs(high));
    double below = -above;
    double tau = Math.abs(guess) < above ? guess : 0;
    for (int k = 0; k < MOST_TRIALS && !trial.test(tau); k++) {
      below = excess > 0 ? tau : below;
      above = excess > 0 ? above : tau;
      double newton = tau + excess / free;
      double next = newton > below && newton < above ? newton : (below + above) / 2;
      if (newton == tau || next == tau) {
        break;
      }
      tau = next;
    }
    return tau;
  }

  /** Returns whether a value is strictly within the limits. */
  public boolean isFree(double value) {
    return value > low && value < high;
  }

  /** Returns the nearest value within the limits. */
  public double clamp(double value) {
    return value <= low ? low : value >= high ? high : value;
  }
}
