package org.fenchel.program.internal.pdhg;

import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.saddle.PrimalDualPoint;

/**
 * Watches for the signs that a program has no optimum. The iterates then move off at a steady pace:
 * {@code y} along a Farkas certificate, or {@code x} along a ray (Applegate and others, 2024).
 *
 * <p>The strength of a direction is the radius within which it rules out a solution, over the norm
 * of the present iterate. It is judged on the device, so that only a strong one is fetched.
 */
final class RayEstimator {
  /**
   * A direction and its strength.
   *
   * @param direction is in scratch space, which the next call overwrites
   * @param distance the norm of the variable that drifts
   */
  record CandidateRay(Dense direction, double strength, double distance) {}

  private RayEstimator() {}

  /** Judges {@code y − from} as a proof that no {@code x} is feasible. */
  static CandidateRay farkas(SaddleProblem saddle, PrimalDualPoint point, PrimalDualPoint from) {
    Dense d = saddle.perRow[0];
    Dense unpriced = saddle.perRow[1];
    Dense z = saddle.perColumn[0];
    d.combine(1, point.y(), -1, from.y());
    unpriced.assign(d);
    double margin = saddle.limits.absorb(unpriced, saddle.perRow[2]);
    d.combine(1, d, -1, unpriced);
    Products.sparse(-1, saddle.transpose, d, 0, z);
    margin += saddle.bounds.absorb(z, saddle.perColumn[1]);
    return candidate(d, margin, z.norm2() * (1 + point.x().norm2()), point.y());
  }

  /** Judges {@code x − from} as a proof that no {@code y} is. */
  static CandidateRay ray(SaddleProblem saddle, PrimalDualPoint point, PrimalDualPoint from) {
    Dense d = saddle.perColumn[0];
    Dense moved = saddle.perRow[0];
    Dense blocked = saddle.perRow[1];
    // A box absorbs the entries of −d with which d would run into a side.
    d.combine(-1, point.x(), 1, from.x());
    saddle.bounds.absorb(d, saddle.perColumn[1]);
    Products.sparse(1, saddle.a, d, 0, moved);
    blocked.assign(moved);
    saddle.limits.absorb(moved, saddle.perRow[2]);
    double flaw = Math.sqrt(blocked.squaredDistance(moved)) * (1 + point.y().norm2());
    d.scale(-1, d);
    if (saddle.quadratic) {
      Dense curved = saddle.perColumn[1];
      Products.sparse(1, saddle.q, d, 0, curved);
      flaw += curved.norm2() * (1 + point.w().norm2());
    }
    return candidate(d, -saddle.c.dot(d), flaw, point.x());
  }

  private static CandidateRay candidate(
      Dense direction, double margin, double flaw, Dense drifting) {
    return new CandidateRay(direction, margin > 0 ? margin / flaw : 0, drifting.norm2());
  }
}
