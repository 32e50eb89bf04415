package org.fenchel.program.internal;

import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.factor.Ordering;
import org.fenchel.kernel.internal.factor.SparseLdl;

/** Decides whether a program's {@code Q} is positive semidefinite. */
final class Convexity {
  /** How far below zero an eigenvalue may be, with a diagonal of ones, for rounding in the data. */
  private static final double SLACK = 1e-8;

  private static final double MAX_ENTRIES = 1e8;
  private static final double MAX_FLOPS = 1e12;
  private static final int PROBES = 300;

  enum Verdict {
    CONVEX,
    NOT_CONVEX,
    /** Too large to factorise, and no direction of negative curvature was found. */
    PRESUMED
  }

  private Convexity() {}

  static Verdict of(SparseMatrix q, Workspace workspace) {
    int n = q.rows();
    int[] starts = q.rowStarts();
    int[] columns = q.columnIndices();
    double[] roots = new double[n];
    boolean dominant = true;
    for (int i = 0; i < n; i++) {
      double diagonal = 0;
      double others = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        diagonal = columns[k] == i ? q.values()[k] : diagonal;
        others += columns[k] == i ? 0 : Math.abs(q.values()[k]);
      }
      if (diagonal < 0 || (diagonal == 0 && others > 0)) {
        return Verdict.NOT_CONVEX;
      }
      dominant &= diagonal >= others;
      roots[i] = Math.sqrt(diagonal);
    }
    if (dominant) {
      return Verdict.CONVEX;
    }
    double[] values = new double[q.entries()];
    for (int i = 0; i < n; i++) {
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        values[k] = q.values()[k] / (roots[i] * roots[columns[k]]);
      }
    }
    SparseMatrix even = SparseMatrix.wrap(n, starts, columns, values);
    double entries = Math.min(MAX_ENTRIES, SparseLdl.capacity());
    Optional<Ordering> ordering = Ordering.minimumDegree(even, new BitSet(), entries, MAX_FLOPS);
    if (ordering.isEmpty()) {
      return probe(even, new Site(workspace, Precision.F64));
    }
    SparseLdl factor =
        new SparseLdl(even, ordering.get(), new BitSet(), workspace.kernels().host());
    return factor.factor(ProblemData.filled(n, SLACK)) == 0 ? Verdict.CONVEX : Verdict.NOT_CONVEX;
  }

  /** Conjugate gradients meet negative curvature as soon as their Krylov space holds any. */
  static Verdict probe(SparseMatrix q, Site site) {
    Csr matrix = site.hold(q);
    Dense r = site.zeros(q.rows());
    r.write(new SplittableRandom(0).doubles(q.rows(), -1, 1).toArray());
    Dense p = Dense.of(site.copy(r));
    Dense image = site.zeros(q.rows());
    double squared = r.dot(r);
    for (int k = 0; k < PROBES && squared > 1e-100; k++) {
      image.assign(p);
      Products.sparse(1, matrix, p, SLACK, image);
      double curvature = p.dot(image);
      if (curvature <= 0) {
        return Verdict.NOT_CONVEX;
      }
      r.combine(1, r, -squared / curvature, image);
      double next = r.dot(r);
      p.combine(1, r, next / squared, p);
      squared = next;
      Deadline.poll(q.entries());
    }
    return Verdict.PRESUMED;
  }
}
