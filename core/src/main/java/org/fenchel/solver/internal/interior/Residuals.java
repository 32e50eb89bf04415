package org.fenchel.solver.internal.interior;

import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;

/**
 * How far a point misses the linear optimality conditions of a {@link StandardForm}: {@code Qx + c
 * = Aᵀy + Gᵀz}, {@code Ax = b} and {@code Gx − s = h}.
 */
final class Residuals {
  final Csr g;
  final Csr gTransposed;
  final Dense h;

  /** {@code c} and {@code b}. */
  final PrimalDualVector data;

  /** {@code c + Qx − Aᵀy − Gᵀz}. */
  final Dense dual;

  /** {@code b − Ax}. */
  final Dense primal;

  /** {@code h + s − Gx}. */
  final Dense slack;

  /** {@code [−Q Aᵀ; A 0]}. */
  private final Csr matrix;

  private final PrimalDualVector point;
  private final PrimalDualVector both;

  Residuals(SymbolicAnalysis analysis, Site site) {
    StandardForm form = analysis.form();
    matrix = site.hold(analysis.matrix());
    g = site.hold(form.g);
    gTransposed = site.hold(form.g.transpose());
    h = site.zeros(form.h.length);
    h.write(form.h);
    data = PrimalDualVector.zeros(site, form);
    data.columns().write(form.c);
    data.rows().write(form.b);
    point = PrimalDualVector.zeros(site, form);
    both = PrimalDualVector.zeros(site, form);
    dual = both.columns();
    primal = both.rows();
    slack = site.zeros(form.h.length);
  }

  void update(Variables at) {
    point.columns().assign(at.x());
    point.rows().assign(at.y());
    Products.sparse(1, matrix, point.all(), 0, both.all());
    both.all().combine(1, data.all(), -1, both.all());
    Products.sparse(-1, gTransposed, at.z(), 1, dual);
    slack.combine(1, h, 1, at.s());
    Products.sparse(-1, g, at.x(), 1, slack);
  }
}
