package org.fenchel.solver.splitting;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.CompositeProblem;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.proximal.PrimalWeight;
import org.fenchel.solver.internal.proximal.StackedTerms;
import org.jspecify.annotations.Nullable;

/**
 * The alternating direction method of multipliers (Gabay and Mercier, 1976) for {@code min f(x) + Σ
 * hⱼ(zⱼ)} subject to {@code zⱼ = Kⱼx}. It converges for any penalty {@code ρ > 0} and relaxation
 * {@code 0 < α < 2}.
 *
 * <p>If every term has a prox as a whole, one of them is {@code f}, and the step in {@code x} is
 * its prox. Otherwise that step is a linear solve, with a squared distance as {@code f} if there is
 * one. By default {@code ρ} adapts and {@code α} is 1.6.
 */
public final class Admm extends Method {
  /**
   * The weight of a proximal term in the x-step if no term takes x itself, since K may be singular.
   */
  private static final double PROXIMAL_WEIGHT = 1e-4;

  private final OptionalDouble rho;
  private final double alpha;

  /** Makes the method with its defaults. */
  public Admm() {
    this(OptionalDouble.empty(), 1.6);
  }

  private Admm(OptionalDouble rho, double alpha) {
    super("admm");
    this.rho = rho;
    this.alpha = alpha;
  }

  /** Sets a constant penalty {@code ρ}. */
  public Admm penalty(double value) {
    return new Admm(OptionalDouble.of(Arguments.positive("The penalty rho", value)), alpha);
  }

  /** Sets the relaxation {@code α}. The classic method has 1. */
  public Admm relaxation(double value) {
    return new Admm(rho, Arguments.between("The relaxation alpha", 0, value, 2));
  }

  @Override
  protected Run start(Setup setup) {
    CompositeProblem model = setup.model();
    setup.requireProxes();
    int primary = model.primary().orElse(-1);
    boolean allJoinable = model.where(StackedTerms::isJoinable).size() == model.terms().size();
    Optional<Integer> first =
        model
            .where(
                term ->
                    allJoinable || (term.isDirect() && term.function() instanceof SquaredDistance))
            .stream()
            .filter(index -> index != primary && model.terms().size() > 1)
            .findFirst();
    first.ifPresent(setup.certificate()::leaveFree);
    List<Integer> rest =
        model.all().stream().filter(index -> !first.equals(Optional.of(index))).toList();
    Oracle f = first.map(setup::proximable).orElseGet(Zero::new).placedIn(setup.site());
    return new State(
        setup, f, StackedTerms.joined(setup, rest, rho.isEmpty()), rest.indexOf(primary));
  }

  private final class State extends Run {
    private final Oracle f;
    private final StackedTerms h;
    private final GraphProjection graph;
    private final Tensor x;
    private final Tensor z;
    private final Tensor y;
    private final Tensor v;
    private final Tensor returned;
    private final @Nullable PrimalWeight balance;

    State(Setup setup, Oracle f, StackedTerms h, int primaryRow) {
      super(setup);
      this.f = f;
      this.h = h;
      this.graph = new GraphProjection(h, setup);
      this.x = setup.point();
      this.y = h.dual();
      this.z = setup.site().zerosLike(y);
      this.v = setup.site().zerosLike(y);
      h.operator().apply(x, z);
      this.returned = primaryRow < 0 ? x : h.rows().get(primaryRow).of(z);
      this.balance = rho.isEmpty() ? new PrimalWeight(setup, z, y, 1) : null;
    }

    /** Returns {@code 1/ρ}. */
    private double gamma() {
      return balance == null ? 1 / rho.orElseThrow() : balance.ratio();
    }

    @Override
    public void step() {
      double gamma = gamma();
      // x = argmin f(x) + ρ‖Kx − (z − y/ρ)‖²/2
      v.combine(1, z, -gamma, y);
      minimise(gamma);
      // v = αKx + (1 − α)z + y/ρ
      h.operator().apply(x, v);
      v.combine(alpha, v, 1 - alpha, z);
      v.combine(1, v, gamma, y);
      // z = prox_{h/ρ}(v),  y = ρ(v − z)
      h.prox(gamma, v, z);
      y.combine(1 / gamma, v, -1 / gamma, z);
      if (balance != null) {
        balance.update();
      }
    }

    private void minimise(double gamma) {
      if (graph.isConsensus()) {
        graph.fit(v, 0, x);
        f.prox(gamma / graph.directTerms(), x, x);
      } else if (f instanceof SquaredDistance square) {
        square.mix(0, x, 1, x);
        graph.fit(v, gamma * square.weight(), x);
      } else {
        graph.fit(v, graph.directTerms() > 0 ? 0 : PROXIMAL_WEIGHT * Math.pow(h.norm(), 2), x);
      }
    }

    @Override
    public Tensor point() {
      return returned;
    }

    @Override
    public OptionalDouble balance() {
      return OptionalDouble.of(gamma());
    }
  }
}
