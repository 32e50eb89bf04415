package org.fenchel.solver.stochastic;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.ProximalGradient;
import org.fenchel.solver.internal.proximal.Splitting;

/** The state that stochastic methods share: the sampled term, the exact ones, and a prox. */
abstract class StochasticRun extends Run {
  private static final int PASSES = 1000;

  final MiniBatches batches;
  final Tensor x;
  final Tensor direction;
  private final int sampled;
  private final Oracle exact;
  private final Oracle g;
  private final Tensor exactGradient;

  /** What a method can take beside a smooth finite sum. */
  enum Ability {
    /** A loss with only subgradients, or a function known only by samples. */
    NOISE,
    PROX
  }

  StochasticRun(Setup setup, Sampling sampling, Ability... abilities) {
    super(setup, Trait.SAMPLED);
    CompositeProblem model = setup.model();
    this.sampled = largestSum(setup);
    if (!List.of(abilities).contains(Ability.NOISE)) {
      setup.forbid(Trait.SAMPLED, "has no exact gradient. Use SGD or Adam");
      setup.require(List.of(sampled), Trait.GRADIENT, "has no gradient");
    }
    List<Integer> others = model.all().stream().filter(index -> index != sampled).toList();
    if (!List.of(abilities).contains(Ability.PROX)) {
      setup.require(
          others, Trait.GRADIENT, "has no gradient. Use SGD, SVRG or SAGA, which take a prox");
    }
    Splitting roles =
        List.of(abilities).contains(Ability.PROX)
            ? Splitting.forward(setup, others)
            : new Splitting(others, new Zero(), List.of());
    Term term = model.term(sampled);
    Optional<Matrix> rows = term.operator().placedIn(setup.site()).matrix();
    this.batches =
        term.isDirect()
            ? new ComponentBatches(term.function().placedIn(setup.site()), sampling, setup)
            : new RowBatches(term, rows.orElseThrow(), sampling, setup.site());
    this.exact = roles.f(setup);
    this.g = roles.g().placedIn(setup.site());
    this.x = setup.point();
    this.direction = setup.zeros();
    this.exactGradient = setup.zeros();
    ProximalGradient.enter(g, x);
  }

  private static int largestSum(Setup setup) {
    ToIntFunction<Integer> components =
        index -> components(setup.model().term(index), setup.site());
    return setup.model().all().stream()
        .max(Comparator.comparingInt(components))
        .filter(index -> components.applyAsInt(index) > 0)
        .orElseThrow(
            () ->
                setup.refusal(
                    "no term is a finite sum: a loss of a dense or sparse matrix, a mean, or a sampled function"));
  }

  private static int components(Term term, Site site) {
    if (term.isDirect()) {
      return term.function().components();
    }
    return term.function().has(Trait.ELEMENTWISE) && term.function().has(Trait.SUBGRADIENT)
        ? term.operator().placedIn(site).matrix().map(Matrix::rows).orElse(0)
        : 0;
  }

  /** Returns the sampled term as a whole, for its full gradient. */
  final Oracle sampledTerm() {
    return setup.model().term(sampled).whole().placedIn(setup.site());
  }

  /** Returns the smoothness of a batch with the exact terms, or +∞. */
  final double smoothness() {
    return batches.smoothness() + exact.smoothness();
  }

  /** Returns a fraction of {@code 1/L}, for a method that was given no step. */
  final double defaultStep(double share) {
    double lipschitz = smoothness();
    if (!(lipschitz > 0 && Double.isFinite(lipschitz))) {
      throw setup.refusal(
          "it takes its step from the smoothness of the components, which is not known. Give a step, or declare it with withSmoothness");
    }
    return share / lipschitz;
  }

  /** Adds the gradient of the terms that are not sampled to the direction. */
  final void addExactTerms() {
    if (!(exact instanceof Zero)) {
      exact.gradient(x, exactGradient);
      direction.combine(1, direction, 1, exactGradient);
    }
  }

  /** Sets {@code x = prox_tg(x − t·d)}. */
  final void descend(double t, Tensor d) {
    x.combine(1, x, -t, d);
    if (!(g instanceof Zero)) {
      g.prox(t, x, x);
    }
  }

  @Override
  public final int stepsBetweenChecks(long stepsTaken) {
    return batches.epoch();
  }

  @Override
  public final long iterationLimit() {
    return (long) PASSES * batches.epoch();
  }
}
