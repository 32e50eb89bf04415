package org.fenchel.solver.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.calculus.Sum;
import org.fenchel.function.internal.loss.LeastSquares;
import org.fenchel.function.internal.set.AffineSet;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Ridge;

/**
 * The problem {@code min Σ fᵢ(Kᵢx)}, in which constraints are indicators. Terms are known by their
 * index.
 *
 * @param constraints the terms whose multipliers the user gets
 */
public record CompositeProblem(
    Space space, List<Term> terms, List<Integer> constraints, Optional<WarmStart> start) {
  /** Beyond this much arithmetic, an affine set is cheaper to keep by multipliers than by QR. */
  private static final double FACTORISATION_FLOPS = 2e10;

  public CompositeProblem {
    terms = List.copyOf(terms);
    constraints = List.copyOf(constraints);
  }

  public Term term(int index) {
    return terms.get(index);
  }

  /** Returns the indices of the terms that pass a test. */
  public List<Integer> where(Predicate<Term> test) {
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < terms.size(); i++) {
      if (test.test(terms.get(i))) {
        found.add(i);
      }
    }
    return found;
  }

  public List<Integer> all() {
    return where(term -> true);
  }

  public boolean any(Trait trait) {
    return !where(term -> term.function().has(trait)).isEmpty();
  }

  public boolean every(Trait trait) {
    return where(term -> !term.function().has(trait)).isEmpty();
  }

  /** Returns the sum of some terms as one function of the variable. */
  public Oracle sum(List<Integer> indices) {
    return Sum.of(indices.stream().map(i -> terms.get(i).whole()).toList());
  }

  /**
   * Returns the non-smooth term whose prox should give the point that is returned: a constraint, so
   * that it holds exactly, or else a penalty, so that its zeros are exact.
   */
  public OptionalInt primary() {
    List<Integer> candidates = where(term -> !term.isSmooth() && hasCheapProx(term));
    return IntStream.concat(
            candidates.stream()
                .filter(i -> term(i).function().has(Trait.INDICATOR))
                .mapToInt(i -> i),
            candidates.stream().mapToInt(i -> i))
        .findFirst();
  }

  /** Returns whether the term as a whole has a prox that takes no iterations of its own. */
  public static boolean hasCheapProx(Term term) {
    Oracle whole = term.whole();
    double rows = (double) term.operator().output().size();
    double columns = (double) term.operator().input().size();
    if (whole instanceof AffineSet) {
      return rows * columns * Math.min(rows, columns) <= FACTORISATION_FLOPS;
    }
    return whole.has(Trait.PROX)
        && (!(whole instanceof LeastSquares) || Ridge.isDirect(term.operator()));
  }
}
