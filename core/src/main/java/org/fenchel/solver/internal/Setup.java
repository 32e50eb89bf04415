package org.fenchel.solver.internal;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.set.AffineSet;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.solver.internal.certificate.Certificate;

/** What a method starts from: the model, the site and the first point. It words the refusals. */
public final class Setup {
  private static final int MOST_DENSE_VARIABLES = 20_000;

  private final CompositeProblem model;
  private final Site site;
  private final String method;
  private final Tensor point;
  private final Certificate certificate;
  private final List<String> warnings = new ArrayList<>();

  /** Starts at a point in the site, which the method may overwrite. */
  public Setup(
      CompositeProblem model, Site site, String method, Tensor point, Certificate certificate) {
    this.model = model;
    this.site = site;
    this.method = method;
    this.point = point;
    this.certificate = certificate;
  }

  public CompositeProblem model() {
    return model;
  }

  public Site site() {
    return site;
  }

  public Tensor point() {
    return point;
  }

  public Certificate certificate() {
    return certificate;
  }

  /** Returns zeros with the layout of the variable. */
  public Tensor zeros() {
    return site.zeros(model.space());
  }

  /** Returns the balance of steps that an earlier solve arrived at, or 1. */
  public double balance() {
    return model.start().map(start -> start.balance().orElse(1)).orElse(1.0);
  }

  /** Sets {@code y} to the dual variable that an earlier solve left for a term, if one fits. */
  public void recall(int index, boolean joined, Tensor y) {
    WarmStart.Dual dual = model.start().map(start -> start.duals().get(index)).orElse(null);
    if (dual == null) {
      return;
    }
    Term term = model.term(index);
    Space stored = Space.of(dual.y());
    if ((dual.joined() == joined || term.isDirect()) && stored.equals(Space.of(y))) {
      y.assign(site.workspace().place(dual.y(), dual.y().precision()));
    } else if (joined && !dual.joined() && stored.equals(term.operator().output())) {
      term.operator().placedIn(site).applyAdjoint(site.place(dual.y()), y);
    }
  }

  /** Returns a term as one function of the variable, which must have a prox. */
  public Oracle proximable(int index) {
    Oracle whole = model.term(index).whole();
    if (!whole.has(Trait.PROX)) {
      throw refusal("it needs the prox of " + whole + ", which has none");
    }
    if (whole instanceof AffineSet set) {
      InfeasibleException.unlessConsistent(set.rows());
    }
    return whole;
  }

  /** Refuses the problem unless each of these terms has a trait. */
  public void require(List<Integer> indices, Trait trait, String lack) {
    for (int index : indices) {
      if (!model.term(index).function().has(trait)) {
        throw refusal(model.term(index) + " " + lack);
      }
    }
  }

  /** Refuses the problem unless the function of every term has a prox. */
  public void requireProxes() {
    require(model.all(), Trait.PROX, "has no prox");
  }

  /** Returns the number of variables, for a method that holds a square matrix of that side. */
  public int denseSize() {
    long n = model.space().size();
    if (n > MOST_DENSE_VARIABLES) {
      throw refusal(
          "it holds dense matrices, so it takes at most "
              + MOST_DENSE_VARIABLES
              + " variables, not "
              + n);
    }
    return (int) n;
  }

  /** Refuses a problem with a term that has a flaw. */
  public void forbid(Trait flaw, String fault) {
    for (int index : model.where(term -> term.function().has(flaw))) {
      throw refusal(model.term(index) + " " + fault);
    }
  }

  /** Returns the whole objective, placed, for a method that needs every term to be smooth. */
  public Oracle smoothObjective() {
    require(model.all(), Trait.GRADIENT, "has no gradient");
    return model.sum(model.all()).placedIn(site);
  }

  /** Returns the smoothness of a function from which a step is to be taken. */
  public double knownSmoothness(Oracle f) {
    double lipschitz = f.smoothness();
    if (!Double.isFinite(lipschitz)) {
      throw refusal(
          "it takes its step from the smoothness of "
              + f
              + ", which is not known. Give a step, or declare it with withSmoothness");
    }
    return lipschitz > 0 ? lipschitz : 1;
  }

  /** Refuses a step that is not below a limit. A limit of 0 stands for one that is not known. */
  public void stepBelow(double step, double limit, String formula) {
    if (limit > 0 && step >= limit) {
      throw badStep(step, "below " + formula, limit);
    }
  }

  /** Refuses a step above a limit, by more than the rounding in a norm bound. */
  public void stepAtMost(double step, double limit, String formula) {
    if (limit > 0 && step > limit * (1 + 1e-9)) {
      throw badStep(step, "at most " + formula, limit);
    }
  }

  private IllegalArgumentException badStep(double step, String condition, double limit) {
    return new IllegalArgumentException(
        "The method "
            + method
            + " converges for steps "
            + condition
            + " = "
            + Arguments.show(limit)
            + ", but was given "
            + Arguments.show(step)
            + ". If you know a tighter constant, declare it with withSmoothness or withNormBound.");
  }

  public IllegalArgumentException refusal(String reason) {
    return new IllegalArgumentException(
        "The method " + method + " does not fit this problem: " + reason + ".");
  }

  public void warn(String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  List<String> warnings() {
    return warnings;
  }
}
