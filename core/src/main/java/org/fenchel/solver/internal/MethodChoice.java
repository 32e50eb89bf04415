package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.set.Box;
import org.fenchel.function.internal.set.Sublevel;
import org.fenchel.solver.Method;
import org.fenchel.solver.constrained.LogBarrier;
import org.fenchel.solver.internal.proximal.Splitting;
import org.fenchel.solver.internal.tv.TvProblem;
import org.fenchel.solver.nonsmooth.Fista;
import org.fenchel.solver.nonsmooth.ForwardBackward;
import org.fenchel.solver.nonsmooth.ProximalPoint;
import org.fenchel.solver.nonsmooth.Subgradient;
import org.fenchel.solver.smooth.Bisection;
import org.fenchel.solver.smooth.ConjugateGradient;
import org.fenchel.solver.smooth.Lbfgs;
import org.fenchel.solver.splitting.ChambollePock;
import org.fenchel.solver.splitting.CondatVu;
import org.fenchel.solver.splitting.DouglasRachford;
import org.fenchel.solver.stochastic.Adam;

/** Picks a method from what is known of a model's terms. */
public final class MethodChoice {
  private MethodChoice() {}

  public static Method of(CompositeProblem model) {
    if (model.any(Trait.SAMPLED)) {
      return new Adam();
    }
    if (model.any(Trait.NON_CONVEX)) {
      return new ForwardBackward();
    }
    if (!model.where(term -> term.function() instanceof Sublevel).isEmpty()) {
      return new LogBarrier();
    }
    Optional<TvProblem> image = TvProblem.find(model);
    if (image.isPresent()) {
      return image.get().fit().strongConvexity() > 0
          ? new ChambollePock().accelerated()
          : new ChambollePock();
    }
    List<Integer> rough = model.where(term -> !term.isSmooth());
    if (rough.isEmpty()) {
      return model.every(Trait.QUADRATIC) ? new ConjugateGradient() : new Lbfgs();
    }
    if (!rough.stream().allMatch(i -> model.term(i).function().has(Trait.PROX))) {
      return withoutProx(model, rough);
    }
    boolean allSimple = rough.stream().allMatch(i -> CompositeProblem.hasCheapProx(model.term(i)));
    boolean anySmooth = rough.size() < model.terms().size();
    if (allSimple && rough.size() == 1) {
      return anySmooth ? new Fista() : new ProximalPoint();
    }
    if (!model.where(term -> term.isSmooth() && !Splitting.isAbsorbed(term)).isEmpty()) {
      return new CondatVu();
    }
    if (!model
        .where(
            term ->
                term.isDirect()
                    && term.function() instanceof SquaredDistance fit
                    && fit.centre().isPresent())
        .isEmpty()) {
      // A fit to data is strong enough to accelerate on. A small ridge term is not.
      return new ChambollePock().accelerated();
    }
    return allSimple ? new DouglasRachford() : new ChambollePock();
  }

  /** A term with neither gradient nor prox leaves the methods that ask least. */
  private static Method withoutProx(CompositeProblem model, List<Integer> rough) {
    boolean onInterval =
        rough.stream()
            .map(model::term)
            .allMatch(
                term ->
                    term.function().has(Trait.SUBGRADIENT)
                        || (term.isDirect() && term.function() instanceof Box));
    return model.space().size() == 1 && onInterval ? new Bisection() : new Subgradient();
  }
}
