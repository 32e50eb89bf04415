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
 * A matrix {@code M} in the units of the objective's Hessian, by which a dual residual is judged.
 *
 * <p>A quadratic term, and a smooth term of the variable itself, gives its Hessian. Another term
 * gives {@code w·KᵀK} with {@code w = tolerance·‖y‖²/V}, where {@code V} is the size of the
 * objective. Then {@code eᵀM⁻¹e ≤ tolerance·V} says that a change of {@code y} by the share {@code
 * tolerance} would cancel {@code e}. A term whose elements have units of their own, such as a
 * linear one or a box, gives {@code yⱼ²} in place of {@code ‖y‖²}.
 */
final class ResidualMetric {
  private static final int PROBES = 3;
  private static final int ROUNDS = 6;

  /** Stands for no curvature, and has a square root whose inverse can be squared. */
  private static final double FLAT = 1e-150;

  /** The dual residual is rounding below this many units in the last place. */
  private static final double ROUNDINGS = 64;

  private final CompositeProblem model;
  private final List<DualPoint> dualPoints;
  private final Site site;
  private final double tolerance;
  private final List<Part> parts = new ArrayList<>();

  /** What is added to the diagonal beside the {@link #parts}, and the whole diagonal. */
  private final Tensor added;

  private final Tensor diagonal;
  private final Tensor product;
  private final Temporary scaled = new Temporary();
  private double size;

  /** A term that couples the variables, with the diagonal that it has for a weight of 1. */
  private static final class Part {
    final DualPoint dualPoint;
    final boolean byHessian;
    final Temporary between = new Temporary();
    final Temporary unitDiagonal = new Temporary();
    boolean isKnown;
    double weight = 1;

    Part(DualPoint dualPoint, boolean byHessian) {
      this.dualPoint = dualPoint;
      this.byHessian = byHessian;
    }

    void apply(Tensor v, Tensor out) {
      dualPoint.normal(v, byHessian, between.like(dualPoint.y), out);
    }
  }

  ResidualMetric(CompositeProblem model, List<DualPoint> dualPoints, Site exact, double tolerance) {
    this.model = model;
    this.dualPoints = dualPoints;
    this.site = exact;
    this.tolerance = Math.max(tolerance, Rounding.EPSILON);
    this.added = exact.zeros(model.space());
    this.diagonal = exact.zeros(model.space());
    this.product = exact.zeros(model.space());
    for (int i = 0; i < dualPoints.size(); i++) {
      DualPoint dualPoint = dualPoints.get(i);
      boolean smooth = model.term(i).isSmooth();
      if (smooth || !dualPoint.direct) {
        parts.add(
            new Part(dualPoint, smooth && (dualPoint.direct || dualPoint.f.has(Trait.QUADRATIC))));
      }
    }
  }

  /** Takes the dual points as they are now, for an objective of this size. */
  void update(double objectiveSize) {
    size = Math.max(objectiveSize, Double.MIN_NORMAL);
    added.fill(0);
    for (int i = 0; i < dualPoints.size(); i++) {
      if (dualPoints.get(i).direct) {
        slopes(model.term(i), dualPoints.get(i), product);
        product.scale(Math.sqrt(tolerance) / Math.sqrt(size), product);
        product.multiply(product, product);
        added.combine(1, added, 1, product);
      }
    }
    diagonal.assign(added);
    for (Part part : parts) {
      double norm = part.dualPoint.y.norm2();
      part.weight = part.byHessian ? 1 : tolerance * norm * (norm / size);
      diagonal.combine(1, diagonal, part.weight, diagonalOf(part));
    }
    // This keeps rounding in e from counting where M is singular.
    double rounding = Math.min(1, ROUNDINGS * Rounding.EPSILON / tolerance);
    added.combine(1, added, rounding * rounding, diagonal);
    ProximalMaps.clamp(diagonal, Double.MIN_NORMAL, Double.POSITIVE_INFINITY, diagonal);
  }

  /** Sets {@code out} to the size of a direct term's slope along each variable. */
  private static void slopes(Term given, DualPoint dualPoint, Tensor out) {
    if (!given.isDirect() && !ColumnNorms.areAlike(given.operator())) {
      // The term's y is Kᵀν, where ν is about as long as y in the units of the columns.
      out.fill(1);
      dualPoint.columns.get().times(out, out);
      ProximalMaps.clamp(out, Double.MIN_NORMAL, Double.POSITIVE_INFINITY, out);
      out.divide(dualPoint.y, out);
      out.fill(out.norm2() / Math.sqrt((double) out.size()));
      dualPoint.columns.get().times(out, out);
    } else if (given.isSmooth()
        || dualPoint.f.has(Trait.ELEMENTWISE)
        || dualPoint.f instanceof HalfSpace) {
      out.assign(dualPoint.y);
    } else {
      out.fill(dualPoint.y.norm2());
    }
  }

  private Tensor diagonalOf(Part part) {
    DualPoint dualPoint = part.dualPoint;
    Tensor d = part.unitDiagonal.like(product);
    boolean constant = !part.byHessian || dualPoint.f.has(Trait.QUADRATIC);
    if (part.byHessian && !(part.isKnown && constant)) {
      dualPoint.prepareHessian();
    }
    if (dualPoint.direct && dualPoint.f.has(Trait.ELEMENTWISE)) {
      product.fill(1);
      part.apply(product, d);
    } else if (part.isKnown) {
      // The units of the variables do not change, even where the Hessian does.
      return d;
    } else if (part.byHessian && (dualPoint.direct || !dualPoint.f.has(Trait.ELEMENTWISE))) {
      equilibrate(part, d);
    } else {
      d.fill(part.byHessian ? dualPoint.f.smoothness() : 1);
      dualPoint.columns.get().times(d, d);
      dualPoint.columns.get().times(d, d);
    }
    part.isKnown = true;
    return d;
  }

  /**
   * Finds {@code d} such that the rows of {@code d^(−½) H d^(−½)} have about the norm 1, from
   * products with Gaussian noise (Bradley and Murray, 2011). For a semidefinite {@code H} that is
   * near its diagonal. Each round halves the logarithm of what is left to do.
   */
  private void equilibrate(Part part, Tensor d) {
    SplittableRandom random = new SplittableRandom(1);
    Tensor roots = site.zerosLike(d);
    Tensor squares = site.zerosLike(d);
    List<Tensor> probes = new ArrayList<>();
    for (int i = 0; i < PROBES; i++) {
      probes.add(site.gaussian(model.space(), random));
    }
    d.fill(1);
    for (int round = 0; round < ROUNDS; round++) {
      Elementwise.sqrt(d, roots);
      squares.fill(0);
      for (Tensor probe : probes) {
        scaled.like(d).divide(probe, roots);
        part.apply(scaled.like(d), product);
        product.multiply(product, product);
        squares.combine(1, squares, 1.0 / PROBES, product);
      }
      Elementwise.sqrt(squares, d);
      d.multiply(d, roots);
      ProximalMaps.clamp(d, FLAT, Double.POSITIVE_INFINITY, d);
    }
  }

  /** Returns whether a stored matrix, or a function's own Hessian, couples the variables. */
  boolean hasCorrelations() {
    return parts.stream()
        .map(part -> part.dualPoint)
        .anyMatch(term -> term.direct ? !term.f.has(Trait.ELEMENTWISE) : term.k.entries() > 0);
  }

  /** Sets {@code out = Mv}. */
  void apply(Tensor v, Tensor out) {
    out.multiply(added, v);
    for (Part part : parts) {
      part.apply(v, product);
      out.combine(1, out, part.weight, product);
    }
  }

  /** Divides by the diagonal of {@code M}. */
  void precondition(Tensor v, Tensor out) {
    out.divide(v, diagonal);
  }

  /** Returns the longest step of a prox that any variable needs to move by its own size. */
  double longestStep(Tensor x) {
    // A slope s has the diagonal s²/V, and moves x by its size in a step of |x|/s.
    product.scale(size, diagonal);
    Elementwise.sqrt(product, product);
    double typical = DualPoint.step(x.norm2(), product.normInfinity());
    ProximalMaps.clamp(
        product, Rounding.EPSILON * product.normInfinity(), Double.POSITIVE_INFINITY, product);
    product.divide(x, product);
    double longest = product.normInfinity();
    return Double.isFinite(longest) ? Math.max(longest, typical) : typical;
  }
}
