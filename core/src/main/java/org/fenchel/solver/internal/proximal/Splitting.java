package org.fenchel.solver.internal.proximal;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.calculus.Regularised;
import org.fenchel.function.internal.calculus.Tilted;
import org.fenchel.function.internal.loss.LinearFunction;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Setup;

/**
 * A model arranged as {@code f(x) + g(x) + Σ hⱼ(Kⱼx)}: {@code f} by its gradient, {@code g} by its
 * prox, and each {@code hⱼ} by a dual variable.
 */
public record Splitting(List<Integer> smooth, Oracle g, List<Integer> dual) {
  /** Returns whether a term can be merged into any prox: a squared distance or a linear one. */
  public static boolean isAbsorbed(Term term) {
    return term.isDirect()
        && (term.function() instanceof SquaredDistance
            || term.function() instanceof LinearFunction
            || term.function() instanceof Zero);
  }

  /** Arranges for a method with no dual variables, which allows one non-smooth term. */
  public static Splitting forward(Setup setup, List<Integer> terms) {
    CompositeProblem model = setup.model();
    List<Integer> rough =
        new ArrayList<>(terms.stream().filter(i -> !model.term(i).isSmooth()).toList());
    if (rough.size() > 1) {
      // A divergence or a barrier has a gradient too, as long as the iterates stay in its domain.
      int kept =
          rough.stream()
              .filter(i -> !model.term(i).function().has(Trait.GRADIENT))
              .findFirst()
              .orElse(rough.get(0));
      rough.removeIf(i -> i != kept && model.term(i).function().has(Trait.GRADIENT));
    }
    rough.removeIf(
        i ->
            model.term(i).function().has(Trait.GRADIENT) && !model.term(i).whole().has(Trait.PROX));
    if (rough.size() > 1) {
      throw setup.refusal(
          "it takes one non-smooth term, but there are "
              + model.term(rough.get(0))
              + " and "
              + model.term(rough.get(1))
              + ". Use a splitting method");
    }
    List<Integer> smooth = terms.stream().filter(i -> !rough.contains(i)).toList();
    return new Splitting(
        smooth, rough.isEmpty() ? new Zero() : free(setup, rough.get(0)), List.of());
  }

  /**
   * Arranges for a primal-dual method. Squared distances and linear terms join {@code g}.
   *
   * @param withGradient whether the method can take other smooth terms by their gradient
   */
  public static Splitting primalDual(Setup setup, boolean withGradient) {
    CompositeProblem model = setup.model();
    List<Integer> smooth =
        model.where(term -> withGradient && term.isSmooth() && !isAbsorbed(term));
    List<Integer> dual =
        model.where(term -> !isAbsorbed(term) && !(withGradient && term.isSmooth()));
    Oracle g = new Zero();
    OptionalInt primary = model.primary();
    if (primary.isPresent() && dual.size() > 1) {
      dual.remove(Integer.valueOf(primary.getAsInt()));
      g = free(setup, primary.getAsInt());
    }
    if (dual.isEmpty()) {
      throw setup.refusal("no term is left for a dual variable. Use a method for smooth problems");
    }
    setup.require(dual, Trait.PROX, "has no prox");
    for (int index : model.where(Splitting::isAbsorbed)) {
      Oracle f = model.term(index).function();
      if (f instanceof SquaredDistance square) {
        g = Regularised.of(g, square);
      } else if (f instanceof LinearFunction linear) {
        g = Tilted.of(g, linear.slope());
      }
    }
    return new Splitting(smooth, g, dual);
  }

  private static Oracle free(Setup setup, int index) {
    setup.certificate().leaveFree(index);
    return setup.proximable(index);
  }

  /** Returns the smooth part, placed. */
  public Oracle f(Setup setup) {
    return setup.model().sum(smooth).placedIn(setup.site());
  }
}
