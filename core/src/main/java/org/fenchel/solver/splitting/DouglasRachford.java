package org.fenchel.solver.splitting;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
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
 * Douglas-Rachford splitting (Lions and Mercier, 1979) for {@code min f(x) + g(x)}, by the two
 * proxes. It converges for any {@code γ > 0} and {@code 0 < ρ < 2}.
 *
 * <p>With more terms, each gets a copy of the variable, and {@code g} makes the copies agree. A
 * term {@code h(Ax)} with no prox as a whole gets a copy of {@code Ax}, and {@code g} projects onto
 * the graph of {@code A}. By default {@code γ} adapts and {@code ρ} is 1.5.
 */
public final class DouglasRachford extends Method {
  private final OptionalDouble gamma;
  private final double rho;

  /** Makes the method with its defaults. */
  public DouglasRachford() {
    this(OptionalDouble.empty(), 1.5);
  }

  private DouglasRachford(OptionalDouble gamma, double rho) {
    super("douglas-rachford");
    this.gamma = gamma;
    this.rho = rho;
  }

  /** Sets a constant {@code γ}. */
  public DouglasRachford step(double value) {
    return new DouglasRachford(OptionalDouble.of(Arguments.positive("The step gamma", value)), rho);
  }

  /** Sets the relaxation {@code ρ}. The classic method has 1. */
  public DouglasRachford relaxation(double value) {
    return new DouglasRachford(gamma, Arguments.between("The relaxation rho", 0, value, 2));
  }

  @Override
  protected Run start(Setup setup) {
    CompositeProblem model = setup.model();
    setup.requireProxes();
    int primary = model.primary().orElse(0);
    if (model.terms().size() == 2 && model.where(StackedTerms::isJoinable).size() == 2) {
      Oracle f = setup.proximable(primary).placedIn(setup.site());
      Oracle g = setup.proximable(1 - primary).placedIn(setup.site());
      // The two subgradients cancel at the optimum, so −u serves as that of g.
      Tensor u = setup.zeros();
      setup.recall(primary, true, u);
      setup.certificate().leaveFree(primary);
      setup.certificate().attach(1 - primary, true, u, -1);
      return new State(setup, f::prox, g::prox, setup.point(), u, setup.point());
    }
    List<Integer> indices = new ArrayList<>(model.all());
    if (model.where(StackedTerms::isJoinable).isEmpty()) {
      indices.add(StackedTerms.NO_TERM);
    }
    StackedTerms terms = StackedTerms.joined(setup, indices, gamma.isEmpty());
    GraphProjection graph = new GraphProjection(terms, setup);
    Tensor agreed = setup.point();
    Prox onGraph =
        (unused, v, out) -> {
          graph.fit(v, 0, agreed);
          terms.operator().apply(agreed, out);
        };
    Tensor copies = setup.site().zeros(terms.operator().output());
    terms.operator().apply(agreed, copies);
    Tensor returned = model.primary().isPresent() ? terms.rows().get(primary).of(copies) : agreed;
    return new State(setup, terms::prox, onGraph, copies, terms.dual(), returned);
  }

  private interface Prox {
    void apply(double gamma, Tensor x, Tensor out);
  }

  private final class State extends Run {
    private final Prox f;
    private final Prox g;
    private final Tensor x;
    private final Tensor u;
    private final Tensor y;
    private final Tensor z;
    private final Tensor returned;
    private final @Nullable PrimalWeight balance;

    /** Starts from {@code x} and a guess {@code u} of the subgradient of {@code f} there. */
    State(Setup setup, Prox f, Prox g, Tensor x, Tensor u, Tensor returned) {
      super(setup);
      this.f = f;
      this.g = g;
      this.x = x;
      this.u = u;
      this.y = setup.site().zerosLike(x);
      this.z = setup.site().zerosLike(x);
      this.returned = returned;
      this.balance = gamma.isEmpty() ? new PrimalWeight(setup, x, u, 1) : null;
      z.combine(1, x, gamma(), u);
    }

    private double gamma() {
      return balance == null ? gamma.orElseThrow() : balance.ratio();
    }

    @Override
    public void step() {
      // x = prox_γf(z), where u = (z − x)/γ is a subgradient
      f.apply(gamma(), z, x);
      u.combine(1 / gamma(), z, -1 / gamma(), x);
      if (balance != null && balance.update()) {
        z.combine(1, x, gamma(), u);
      }
      // y = prox_γg(2x − z)
      y.combine(2, x, -1, z);
      g.apply(gamma(), y, y);
      // z += ρ(y − x)
      z.addScaledDifference(rho, y, x);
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
