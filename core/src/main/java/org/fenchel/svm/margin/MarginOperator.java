package org.fenchel.svm.margin;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorHandle;

/** A {@link SignedDesign} in the workspace of a solve: the map {@code w ↦ Zw}, and the labels. */
final class MarginOperator {
  final SignedDesign design;
  final Site site;
  final Dense y;

  private final Operator z;

  MarginOperator(SignedDesign design, Site site) {
    this.design = design;
    this.site = site;
    this.z = OperatorHandle.open(design.operator()).placedIn(site);
    this.y = perPoint();
    positive(y).fill(1);
    negative(y).fill(-1);
  }

  Dense perPoint() {
    return site.zeros(design.rows);
  }

  Dense perFeature() {
    return site.zeros(design.columns);
  }

  /** Returns a view of the positive class's part of a vector. */
  Dense positive(Dense perPoint) {
    return perPoint.slice(0, design.positives);
  }

  Dense negative(Dense perPoint) {
    return perPoint.slice(design.positives, design.rows);
  }

  /** Sets {@code out = Zw}. */
  void of(Tensor w, Dense out) {
    z.apply(w, out);
  }

  /** Sets {@code out = Zᵀα}. */
  void combination(Tensor alpha, Dense out) {
    z.applyAdjoint(alpha, out);
  }
}
