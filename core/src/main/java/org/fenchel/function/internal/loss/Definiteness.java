package org.fenchel.function.internal.loss;

import java.util.SplittableRandom;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Factorisations;
import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorEntries;

/**
 * What was found in checking that an operator is symmetric and positive semidefinite.
 *
 * @param least a lower bound on the smallest eigenvalue
 */
record Definiteness(double least) {
  /** Allows for a matrix that was computed in {@code f32}. */
  private static final double TOLERANCE = 1e-6;

  /** Beyond this side, eigenvalues cost too much and a Cholesky factorisation is the test. */
  private static final int EIGEN_SIDE = 512;

  static Definiteness check(Operator operator) {
    return Site.onHost(
        Precision.F64,
        site -> {
          Operator placed = operator.placedIn(site);
          checkSymmetric(placed, site);
          boolean small = operator.input().size() <= EIGEN_SIDE;
          return new Definiteness(
              small || OperatorEntries.areStored(operator)
                  ? least(OperatorEntries.of(placed, site), site)
                  : 0);
        });
  }

  private static void checkSymmetric(Operator placed, Site site) {
    SplittableRandom random = new SplittableRandom(1);
    Tensor u = site.gaussian(placed.input(), random);

    Tensor v = site.gaussian(placed.input(), random);
    Tensor qu = site.zerosLike(u);
    Tensor qv = site.zerosLike(u);
    placed.apply(u, qu);
    placed.apply(v, qv);
    if (!(Math.abs(v.dot(qu) - u.dot(qv)) <= TOLERANCE * (qu.norm2() + qv.norm2()))) {
      throw new IllegalArgumentException(
          "The matrix of a quadratic must be symmetric. Give all of it, not one triangle.");
    }
  }

  private static double least(Dense q, Site site) {
    int n = q.rows();
    if (n > EIGEN_SIDE) {
      Dense shifted = site.identity(n);
      shifted.combine(TOLERANCE * q.normInfinity() + Double.MIN_NORMAL, shifted, 1, q);
      if (!Factorisations.cholesky(shifted)) {
        throw indefinite("a negative eigenvalue");
      }
      return 0;
    }
    Dense values = site.zeros(n);
    Factorisations.eigen(q, values, null);
    double least = values.get(n - 1);
    if (least < -TOLERANCE * values.normInfinity()) {
      throw indefinite("the eigenvalue " + Arguments.show(least));
    }
    return Math.max(0, least - (8.0 + n) * 0x1p-50 * values.get(0));
  }

  private static IllegalArgumentException indefinite(String fault) {
    return new IllegalArgumentException(
        "The quadratic is not convex: its matrix has " + fault + ".");
  }
}
