package org.fenchel.operator.internal;

import java.util.SplittableRandom;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;

/**
 * A bound on {@code ‖K‖²} from products alone.
 *
 * <p>Like power iteration, Lanczos approaches the largest eigenvalue of {@code KᵀK} from below.
 * After {@code k} steps from a random start it is short by more than a share {@code ε} with
 * probability at most {@code 1.648·√n·exp(−√ε(2k − 1))}, whatever the spectrum (Kuczyński and
 * Woźniakowski, 1992). So the estimate is divided by {@code 1 − ε}.
 */
final class Lanczos {
  private static final double SHORTFALL = 0.05;
  private static final double RISK = 1e-9;

  private Lanczos() {}

  static double squaredNormBound(Operator placed, Site site) {
    double n = (double) placed.input().size();
    int steps = 1 + (int) ((Math.log(1.648 * Math.sqrt(n) / RISK) / Math.sqrt(SHORTFALL) + 1) / 2);
    Dense tridiagonal = site.zeros(steps, steps);
    Tensor v = site.gaussian(placed.input(), new SplittableRandom(0x5eed));
    Tensor previous = site.zerosLike(v);
    Tensor w = site.zerosLike(v);
    Tensor image = site.zeros(placed.output());
    v.scale(1 / v.norm2(), v);
    double beta = 0;
    for (int k = 0; k < steps; k++) {
      // βₖ₊₁vₖ₊₁ = KᵀKvₖ − αₖvₖ − βₖvₖ₋₁
      Deadline.poll(2 * placed.entries() + 8 * v.size());
      placed.apply(v, image);
      placed.applyAdjoint(image, w);
      w.combine(1, w, -beta, previous);
      double alpha = w.dot(v);
      w.combine(1, w, -alpha, v);
      beta = w.norm2();
      tridiagonal.set(k * steps + k, alpha);
      if (k + 1 == steps || !(beta > 1e-14 * alpha)) {
        break;
      }
      tridiagonal.set(k * steps + k + 1, beta);
      tridiagonal.set((k + 1) * steps + k, beta);
      previous.assign(v);
      v.scale(1 / beta, w);
    }
    Dense values = site.zeros(steps);
    Factorisations.eigen(tridiagonal, values, null);
    return values.get(0) / (1 - SHORTFALL);
  }
}
