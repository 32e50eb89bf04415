package org.fenchel.operator.internal;

import java.util.SplittableRandom;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;
import org.fenchel.linalg.internal.Lanczos;

/**
 * Bounds on the singular values of an operator, computed on the host in {@code f64}.
 *
 * @param least at most the smallest, and 0 if it is not known
 * @param largest at least the largest
 */
record SingularValueBounds(double least, double largest) {
  /** Up to this side, the eigenvalues of a stored matrix's Gram matrix cost less than Lanczos. */
  private static final int STORED_SIDE = 512;

  private static final int WRITTEN_SIDE = 64;

  private static final double SHORTFALL = 0.05;
  private static final double RISK = 1e-9;

  static boolean knowsLeast(Operator operator) {
    return operator.output().size() >= operator.input().size() && isExact(operator);
  }

  private static boolean isExact(Operator operator) {
    long side = Math.min(operator.input().size(), operator.output().size());
    return OperatorEntries.areAtHand(operator)
        && side <= (OperatorEntries.areStored(operator) ? STORED_SIDE : WRITTEN_SIDE);
  }

  static SingularValueBounds of(Operator operator) {
    return Site.onHost(
        Precision.F64,
        site -> {
          Operator placed = operator.placedIn(site);
          return isExact(operator)
              ? exact(OperatorEntries.of(placed, site), site)
              : new SingularValueBounds(0, Math.sqrt(squaredNormBound(placed, site)));
        });
  }

  /**
   * Returns a bound on {@code ‖K‖²} from products alone. After {@code k} steps from a random start,
   * Lanczos's estimate is short by more than a share {@code ε} with probability at most {@code
   * 1.648·√n·exp(−√ε(2k − 1))}, whatever the spectrum (Kuczyński and Woźniakowski, 1992). So it is
   * divided by {@code 1 − ε}.
   */
  private static double squaredNormBound(Operator placed, Site site) {
    double n = (double) placed.input().size();
    int steps = 1 + (int) ((Math.log(1.648 * Math.sqrt(n) / RISK) / Math.sqrt(SHORTFALL) + 1) / 2);
    Tensor v = site.gaussian(placed.input(), new SplittableRandom(0x5eed));
    Tensor image = site.zeros(placed.output());
    Tensor normal = site.zerosLike(v);
    Lanczos<Tensor> lanczos =
        new Lanczos<>(
            (x, beta, y) -> {
              Deadline.poll(2 * placed.entries() + 8 * x.size());
              placed.apply(x, image);
              placed.applyAdjoint(image, normal);
              y.combine(1, normal, beta, y);
            },
            v,
            site.zerosLike(v),
            steps,
            Lanczos.ROUNDING);
    lanczos.start(v);
    while (lanczos.canStep()) {
      lanczos.step();
    }
    return lanczos.lowerBound() / (1 - SHORTFALL);
  }

  private static SingularValueBounds exact(Dense matrix, Site site) {
    Dense gram = OperatorEntries.gram(matrix, site);
    Dense values = site.zeros(gram.rows());
    Factorisations.eigen(gram, values, null);
    double rounding = (8.0 + matrix.rows() + matrix.columns()) * 0x1p-51 * values.get(0);
    return new SingularValueBounds(
        Math.sqrt(Math.max(0, values.get(values.length() - 1) - rounding)),
        Math.sqrt(values.get(0) + rounding));
  }
}
