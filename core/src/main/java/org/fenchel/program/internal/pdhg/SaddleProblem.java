package org.fenchel.program.internal.pdhg;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.saddle.PrimalDualPoint;
import org.fenchel.program.internal.ProblemData;

/**
 * A scaled program on a device, in one precision, as the saddle problem
 *
 * <pre>
 *   min over x within its bounds,  max over y and w:   cᵀx + wᵀQx − ½wᵀQw − yᵀAx + p(y)
 * </pre>
 *
 * <p>where {@code p(y)} is the least {@code yᵀs} for {@code s} within the limits. The quadratic
 * term has the dual variable {@code w}, which ends equal to {@code x}, so no step solves with
 * {@code Q}.
 */
final class SaddleProblem {
  final Site site;
  final boolean quadratic;
  final Csr a;
  final Csr transpose;
  final Csr q;
  final Dense c;
  final BoxBounds bounds;
  final BoxBounds limits;

  /** Scratch space with an entry for each column or row. It keeps nothing between calls. */
  final Dense[] perColumn = new Dense[4];

  final Dense[] perRow = new Dense[3];

  SaddleProblem(ScaledProgram scaled, Site site) {
    ProblemData form = scaled.form;
    this.site = site;
    quadratic = !form.isLinear();
    a = site.hold(form.a());
    transpose = site.hold(scaled.transpose);
    q = site.hold(form.q());
    c = vector(form.c(), site);
    bounds = new BoxBounds(form.lower(), form.upper(), site);
    limits = new BoxBounds(form.rowLower(), form.rowUpper(), site);
    for (int i = 0; i < perColumn.length; i++) {
      perColumn[i] = site.zeros(form.columns());
    }
    for (int i = 0; i < perRow.length; i++) {
      perRow[i] = site.zeros(form.rows());
    }
  }

  PrimalDualPoint origin() {
    return new PrimalDualPoint(
        site.zeros(a.columns()), site.zeros(a.rows()), site.zeros(quadratic ? a.columns() : 0));
  }

  /** Returns constant data on the device. */
  static Dense vector(double[] values, Site site) {
    return site.workspace().place(Dense.wrap(values, Shape.of(values.length)), site.precision());
  }

  /** Returns {@code vᵀQv}, and leaves {@code Qv} in {@code image}. */
  double curvature(Dense v, Dense image) {
    Products.sparse(1, q, v, 0, image);
    return Math.max(0, image.dot(v));
  }
}
