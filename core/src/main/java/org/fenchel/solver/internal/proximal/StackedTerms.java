package org.fenchel.solver.internal.proximal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.LeastSquares;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Identity;
import org.fenchel.operator.internal.Multiple;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.Stack;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Setup;

/**
 * Several terms as one, {@code h(Kx)} with {@code K = (c₁K₁, c₂K₂, …)} and {@code h(v) = Σ
 * hⱼ(vⱼ/cⱼ)}. The factors {@code cⱼ} can even out the operators' norms, so that one step suits all.
 */
public final class StackedTerms {
  /** The index of a term that is zero, and in no model. */
  public static final int NO_TERM = -1;

  private final Setup setup;
  private final List<Row> rows = new ArrayList<>();
  private final Operator operator;
  private final double norm;

  /** One placed term, with its factor and its place among the blocks. */
  public record Row(int index, Term term, boolean joined, double factor, int first, int count) {
    public Tensor of(Tensor stacked) {
      return Space.blocks(stacked, first, count);
    }
  }

  private StackedTerms(
      Setup setup, List<Integer> indices, boolean joining, ToDoubleFunction<Operator> factor) {
    this.setup = setup;
    Identity identity = new Identity(setup.model().space());
    int first = 0;
    for (int index : indices) {
      Term term = index == NO_TERM ? new Term(new Zero(), identity) : setup.model().term(index);
      boolean joined = joining && index != NO_TERM && isJoinable(term);
      term = joined ? new Term(setup.proximable(index), identity) : term;
      int count = term.operator().output().count();
      rows.add(
          new Row(
              index,
              term.placedIn(setup.site()),
              joined,
              factor.applyAsDouble(term.operator()),
              first,
              count));
      first += count;
    }
    this.operator =
        Stack.of(
            rows.stream().map(row -> Multiple.of(row.factor(), row.term().operator())).toList());
    this.norm = operator.normBound() > 0 ? operator.normBound() : 1;
  }

  /**
   * Stacks terms with their operators separate. If evened, all are scaled to the norm of the first.
   */
  public static StackedTerms apart(Setup setup, List<Integer> indices, boolean evened) {
    double norm = setup.model().term(indices.get(0)).operator().normBound();
    return new StackedTerms(
        setup,
        indices,
        false,
        k -> evened && norm > 0 && k.normBound() > 0 ? norm / k.normBound() : 1);
  }

  /**
   * Stacks terms, each as a whole where that has a prox. If evened, the other operators are scaled
   * to norm 1.
   */
  public static StackedTerms joined(Setup setup, List<Integer> indices, boolean evened) {
    return new StackedTerms(
        setup, indices, true, k -> evened && k.normBound() > 0 ? 1 / k.normBound() : 1);
  }

  /** Returns whether a term is better taken by the prox of the whole than by a graph. */
  public static boolean isJoinable(Term term) {
    return CompositeProblem.hasCheapProx(term) || term.whole() instanceof LeastSquares;
  }

  public List<Row> rows() {
    return rows;
  }

  /** Returns a positive bound on the norm of the stacked operator. */
  public double norm() {
    return norm;
  }

  public Operator operator() {
    return operator;
  }

  /**
   * Returns the dual variable, as an earlier solve left it or as zeros. The certificate reads it at
   * every check.
   */
  public Tensor dual() {
    Tensor y = setup.site().zeros(operator.output());
    for (Row row : rows) {
      if (row.index() != NO_TERM) {
        setup.recall(row.index(), row.joined(), row.of(y));
        rescale(1 / row.factor(), row.of(y), row.of(y));
        setup.certificate().attach(row.index(), row.joined(), row.of(y), row.factor());
      }
    }
    return y;
  }

  /** Sets {@code out}, which may be {@code v}, to {@code prox_γh(v)}. */
  public void prox(double gamma, Tensor v, Tensor out) {
    for (Row row : rows) {
      double c = row.factor();
      Tensor block = row.of(out);
      row.term().function().prox(gamma / (c * c), rescale(1 / c, row.of(v), block), block);
      rescale(c, block, block);
    }
  }

  /** Overwrites {@code y} with {@code prox_σh*(y)}. */
  public void conjugateProx(double sigma, Tensor y) {
    for (Row row : rows) {
      double c = row.factor();
      Tensor block = row.of(y);
      row.term().function().conjugateProx(sigma * c * c, rescale(c, block, block), block);
      rescale(1 / c, block, block);
    }
  }

  /** Returns {@code a·x}, which is {@code x} itself if that saves a pass. */
  private static Tensor rescale(double a, Tensor x, Tensor out) {
    if (a == 1) {
      return x;
    }
    out.scale(a, x);
    return out;
  }
}
