package org.fenchel.solver.internal.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.set.HalfSpace;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.operator.internal.ColumnNorms;
import org.fenchel.solver.internal.CompositeProblem;

/**
 * A matrix {@code M} that stands in for the objective's Hessian, so that {@code rᵀM⁻¹r} is in the
 * units of the objective. With {@code V} the size of the objective, it is the sum of
 *
 * <ul>
 *   <li>the Hessian of each quadratic term and each smooth direct term;
 *   <li>{@code w·KᵀK} with {@code w = tolerance·‖y‖²/V} for each other term behind an operator;
 *   <li>the diagonal {@code tolerance·sⱼ²/V} for each direct term, where {@code sⱼ} is its slope
 *       along variable {@code j}.
 * </ul>
 *
 * <p>The last two serve terms with no curvature to go by. For them, {@code rᵀM⁻¹r ≤ tolerance·V}
 * says that a relative change of {@code tolerance} in {@code y} would cancel {@code r}.
 */
final class ResidualMetric {
  private static final int PROBES = 3;
  private static final int ROUNDS = 6;

  /** Stands for no curvature. It is large enough for its inverse square root to be squared. */
  private static final double LEAST_CURVATURE = 1e-150;

  /** A dual residual below this many units in the last place is rounding. */
  private static final double RESIDUAL_ULPS = 64;

  private final CompositeProblem problem;
  private final List<DualPoint> terms;
  private final Site site;
  private final double tolerance;

  /** {@code M = diag(shift) + Σ weight·KᵀHK}, summed over these. */
  private final List<NormalTerm> normalTerms = new ArrayList<>();

  private final Tensor shift;

  /** The diagonal of {@code M}, to within a small factor. */
  private final Tensor diagonal;

  private final Tensor work;
  private final Temporary scaledProbe = new Temporary();
  private double objectiveSize;

  /** One summand {@code weight·KᵀHK}, where {@code H} is the term's Hessian or the identity. */
  private static final class NormalTerm {
    final DualPoint term;
    final boolean withHessian;
    final Temporary work = new Temporary();
    final Temporary diagonal = new Temporary();
    boolean hasDiagonal;
    double weight = 1;

    NormalTerm(DualPoint term, boolean withHessian) {
      this.term = term;
      this.withHessian = withHessian;
    }

    /** Sets {@code out = KᵀHKv}. */
    void apply(Tensor v, Tensor out) {
      term.applyNormal(v, withHessian, work.like(term.y), out);
    }
  }

  ResidualMetric(
      CompositeProblem problem, List<DualPoint> terms, Site doubleSite, double tolerance) {
    this.problem = problem;
    this.terms = terms;
    this.site = doubleSite;
    this.tolerance = Math.max(tolerance, Rounding.EPSILON);
    this.shift = doubleSite.zeros(problem.space());
    this.diagonal = doubleSite.zeros(problem.space());
    this.work = doubleSite.zeros(problem.space());
    for (int i = 0; i < terms.size(); i++) {
      DualPoint term = terms.get(i);
      boolean smooth = problem.term(i).isSmooth();
      if (smooth || !term.isDirect) {
        boolean withHessian = smooth && (term.isDirect || term.f.has(Trait.QUADRATIC));
        normalTerms.add(new NormalTerm(term, withHessian));
      }
    }
  }

  /** Builds {@code M} from the dual points as they are now, for an objective of size {@code V}. */
  void update(double v) {
    objectiveSize = Math.max(v, Double.MIN_NORMAL);
    shift.fill(0);
    for (int i = 0; i < terms.size(); i++) {
      if (terms.get(i).isDirect) {
        // shift += tolerance·s²/V
        slopes(problem.term(i), terms.get(i), work);
        work.scale(Math.sqrt(tolerance) / Math.sqrt(objectiveSize), work);
        work.multiply(work, work);
        shift.combine(1, shift, 1, work);
      }
    }
    diagonal.assign(shift);
    for (NormalTerm normal : normalTerms) {
      double norm = normal.term.y.norm2();
      normal.weight = normal.withHessian ? 1 : tolerance * norm * (norm / objectiveSize);
      diagonal.combine(1, diagonal, normal.weight, diagonalOf(normal));
    }
    // Regularise, so that rounding in r does not count where M is singular.
    double rounding = Math.min(1, RESIDUAL_ULPS * Rounding.EPSILON / tolerance);
    shift.combine(1, shift, rounding * rounding, diagonal);
    ProximalMaps.clamp(diagonal, Double.MIN_NORMAL, Double.POSITIVE_INFINITY, diagonal);
  }

  /**
   * Sets {@code out} to a direct term's slopes {@code sⱼ}. They are {@code yⱼ} where each element
   * has units of its own, as in a linear term or a box, and otherwise all {@code ‖y‖}.
   */
  private static void slopes(Term given, DualPoint term, Tensor out) {
    if (!given.isDirect() && !ColumnNorms.areAlike(given.operator())) {
      // A joined term has y = Kᵀν. With the column norms c, take sⱼ = cⱼ·rms(y/c) ≈ cⱼ·rms(ν).
      out.fill(1);
      term.columnNorms.get().times(out, out);
      ProximalMaps.clamp(out, Double.MIN_NORMAL, Double.POSITIVE_INFINITY, out);
      out.divide(term.y, out);
      out.fill(out.norm2() / Math.sqrt((double) out.size()));
      term.columnNorms.get().times(out, out);
    } else if (given.isSmooth() || term.f.has(Trait.ELEMENTWISE) || term.f instanceof HalfSpace) {
      out.assign(term.y);
    } else {
      out.fill(term.y.norm2());
    }
  }

  /** Returns the diagonal of {@code KᵀHK}, or an estimate of it. */
  private Tensor diagonalOf(NormalTerm normal) {
    DualPoint term = normal.term;
    Tensor d = normal.diagonal.like(work);
    if (normal.withHessian && !(normal.hasDiagonal && term.f.has(Trait.QUADRATIC))) {
      term.prepareHessian();
    }
    if (term.isDirect && term.f.has(Trait.ELEMENTWISE)) {
      // H is diagonal, so d = H·1.
      work.fill(1);
      normal.apply(work, d);
    } else if (normal.hasDiagonal) {
      // The estimate is for the units of the variables, which stay even where the Hessian changes.
      return d;
    } else if (normal.withHessian && (term.isDirect || !term.f.has(Trait.ELEMENTWISE))) {
      equilibrate(normal, d);
    } else {
      // dⱼ = L‖Kⱼ‖², with L = 1 if H = I
      d.fill(normal.withHessian ? term.f.smoothness() : 1);
      term.columnNorms.get().times(d, d);
      term.columnNorms.get().times(d, d);
    }
    normal.hasDiagonal = true;
    return d;
  }

  /**
   * Finds {@code d} such that the rows of {@code d^(−½) A d^(−½)} have about the norm 1, for {@code
   * A = KᵀHK}, from products with Gaussian noise (Bradley and Murray, 2011). For a semidefinite
   * {@code A}, that {@code d} is near its diagonal. Each round halves the error in {@code log d}.
   */
  private void equilibrate(NormalTerm normal, Tensor d) {
    SplittableRandom random = new SplittableRandom(1);
    Tensor roots = site.zerosLike(d);
    Tensor squares = site.zerosLike(d);
    List<Tensor> probes = new ArrayList<>();
    for (int i = 0; i < PROBES; i++) {
      probes.add(site.gaussian(problem.space(), random));
    }
    d.fill(1);
    for (int round = 0; round < ROUNDS; round++) {
      // d = √d · rms(A(probe/√d))
      Elementwise.sqrt(d, roots);
      squares.fill(0);
      for (Tensor probe : probes) {
        scaledProbe.like(d).divide(probe, roots);
        normal.apply(scaledProbe.like(d), work);
        work.multiply(work, work);
        squares.combine(1, squares, 1.0 / PROBES, work);
      }
      Elementwise.sqrt(squares, d);
      d.multiply(d, roots);
      ProximalMaps.clamp(d, LEAST_CURVATURE, Double.POSITIVE_INFINITY, d);
    }
  }

  /** Returns whether a stored matrix, or a function's own Hessian, couples the variables. */
  boolean couplesVariables() {
    return normalTerms.stream()
        .map(normal -> normal.term)
        .anyMatch(term -> term.isDirect ? !term.f.has(Trait.ELEMENTWISE) : term.k.entries() > 0);
  }

  /** Sets {@code out = Mv}. */
  void apply(Tensor v, Tensor out) {
    out.multiply(shift, v);
    for (NormalTerm normal : normalTerms) {
      normal.apply(v, work);
      out.combine(1, out, normal.weight, work);
    }
  }

  /** Sets {@code outⱼ = vⱼ/Mⱼⱼ}. */
  void precondition(Tensor v, Tensor out) {
    out.divide(v, diagonal);
  }

  /**
   * Returns {@code max |xⱼ|/sⱼ} for the slopes {@code sⱼ = √(V·Mⱼⱼ)}: the prox step that is long
   * enough to move every variable by its own size.
   */
  double longestStep(Tensor x) {
    work.scale(objectiveSize, diagonal);
    Elementwise.sqrt(work, work);
    double typical = DualPoint.balancedStep(x.norm2(), work.normInfinity());
    ProximalMaps.clamp(
        work, Rounding.EPSILON * work.normInfinity(), Double.POSITIVE_INFINITY, work);
    work.divide(x, work);
    double longest = work.normInfinity();
    return Double.isFinite(longest) ? Math.max(longest, typical) : typical;
  }
}
