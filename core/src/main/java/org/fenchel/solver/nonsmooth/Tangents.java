package org.fenchel.solver.nonsmooth;

import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.internal.Setup;

/**
 * A weighted mean of a function's tangents, {@code c + ⟨a, x⟩ + μ‖x‖²/2}. It lies under the
 * function, so its minimum over the feasible set is a lower bound (Nesterov, 2009).
 */
final class Tangents {
  private final Oracle set;
  private final double mu;
  private final boolean hasMinimum;
  private final Tensor a;
  private final Tensor work;
  private double c;
  private double magnitude;
  private long count;
  private double weights;
  private double best = Double.NEGATIVE_INFINITY;

  /** Takes a placed function, and a placed set or zero. Sums in {@code f32} would prove nothing. */
  Tangents(Oracle f, Oracle set, Setup setup) {
    this.set = set;
    this.mu = f.strongConvexity();
    this.hasMinimum =
        (mu > 0 || (set.has(Trait.SUPERCOERCIVE) && set.has(Trait.CONJUGATE)))
            && !f.has(Trait.APPROXIMATE)
            && setup.site().precision() == Precision.F64;
    this.a = setup.zeros();
    this.work = setup.zeros();
  }

  /** Takes in {@code value + ⟨g, · − x⟩ + μ‖· − x‖²/2}. */
  void add(double weight, Tensor x, double value, Tensor g) {
    if (hasMinimum) {
      count++;
      weights += weight;
      double share = weight / weights;
      work.combine(1, g, -mu, x);
      a.addScaledDifference(share, work, a);
      double square = x.dot(x);
      c += share * (value - g.dot(x) + mu * square / 2 - c);
      magnitude +=
          share * (Math.abs(value) + Math.sqrt(g.dot(g) * square) + mu * square - magnitude);
    }
  }

  /** The running means round once more with every tangent. */
  double allowance() {
    return Rounding.allowance(magnitude, a.size() + count);
  }

  OptionalDouble bound() {
    if (weights == 0) {
      return OptionalDouble.empty();
    }
    double constant = c - allowance();
    if (mu > 0) {
      work.scale(-1 / mu, a);
      set.prox(1, work, work);
      best = Math.max(best, constant + a.dot(work) + mu * work.dot(work) / 2);
    } else {
      work.scale(-1, a);
      best = Math.max(best, constant - set.conjugateValue(work));
    }
    return OptionalDouble.of(best);
  }
}
