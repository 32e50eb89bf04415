package org.fenchel.solver.splitting;

import java.util.List;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Multiple;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.Ridge;
import org.fenchel.operator.internal.Stack;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.StackedTerms;
import org.jspecify.annotations.Nullable;

/**
 * Fits one {@code x} to a target for each term: {@code argmin Σ‖Kⱼx − vⱼ‖²}. For terms of the
 * variable itself that is their mean, the consensus. With operators it is a linear solve, the
 * projection onto their graph (Parikh and Boyd, 2014).
 */
final class GraphProjection {
  private final List<StackedTerms.Row> direct;
  private final List<StackedTerms.Row> linked;
  private final @Nullable Link link;

  /** The operators as {@code c·K}, where {@code K} keeps a single one's stored matrix in view. */
  private record Link(double c, Operator k, Ridge ridge, Tensor residual, Tensor step) {}

  GraphProjection(StackedTerms terms, Setup setup) {
    this.direct = terms.rows().stream().filter(row -> row.term().isDirect()).toList();
    this.linked = terms.rows().stream().filter(row -> !row.term().isDirect()).toList();
    if (linked.isEmpty()) {
      this.link = null;
      return;
    }
    double c = linked.get(0).factor();
    Operator k =
        Stack.of(
            linked.stream()
                .map(row -> Multiple.of(row.factor() / c, row.term().operator()))
                .toList());
    this.link =
        new Link(c, k, Ridge.of(k, setup.site()), setup.site().zeros(k.output()), setup.zeros());
  }

  /** Returns the number of terms of the variable itself. */
  int directTerms() {
    return direct.size();
  }

  boolean isConsensus() {
    return link == null;
  }

  /** Sets {@code x} to the fit, with {@code weight·‖· − x‖²} added for what {@code x} was. */
  void fit(Tensor targets, double weight, Tensor x) {
    double total = weight;
    for (StackedTerms.Row row : direct) {
      total += 1;
      x.combine(1 - 1 / total, x, 1 / total, row.of(targets));
    }
    if (link == null) {
      return;
    }
    // x += argmin ‖Kd − (v/c − Kx)‖² + total·‖d‖²/c²
    link.k().apply(x, link.residual());
    int first = 0;
    for (StackedTerms.Row row : linked) {
      Tensor block = Space.blocks(link.residual(), first, row.count());
      block.combine(-1, block, 1 / link.c(), row.of(targets));
      first += row.count();
    }
    link.ridge().solve(total / (link.c() * link.c()), link.residual(), link.step());
    x.combine(1, x, 1, link.step());
  }
}
