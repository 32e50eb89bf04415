package org.fenchel.solver.smooth;

import java.util.Optional;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;

/**
 * Polyak's heavy ball, {@code x⁺ = x − t∇f(x) + β(x − x⁻)} (1964).
 *
 * <p>It converges for {@code t < 2(1 + β)/L} on a quadratic, and for {@code t < 2(1 − β)/L} on any
 * convex function (Ghadimi and others, 2015). By default a strongly convex quadratic gets Polyak's
 * values, whose rate is {@code (√κ − 1)/(√κ + 1)}, and anything else {@code β = 0.9, t = (1 −
 * β)/L}.
 */
public final class HeavyBall extends Method {
  private static final double MOMENTUM = 0.9;

  private final Optional<Parameters> parameters;

  private record Parameters(double step, double momentum) {}

  /** Makes the method with its defaults. */
  public HeavyBall() {
    this(Optional.empty());
  }

  private HeavyBall(Optional<Parameters> parameters) {
    super("heavy-ball");
    this.parameters = parameters;
  }

  /** Sets the step {@code t} and the momentum {@code β}. */
  public HeavyBall step(double step, double momentum) {
    return new HeavyBall(
        Optional.of(
            new Parameters(
                Arguments.positive("The step", step),
                Arguments.belowOne("The momentum", momentum))));
  }

  @Override
  protected Run start(Setup setup) {
    Oracle f = setup.smoothObjective();
    Parameters chosen = parameters.orElseGet(() -> defaults(f, setup.knownSmoothness(f)));
    double t = chosen.step();
    double beta = chosen.momentum();
    if (f.has(Trait.QUADRATIC)) {
      setup.stepBelow(t, 2 * (1 + beta) / f.smoothness(), "2(1 + β)/L");
    } else {
      setup.stepBelow(t, 2 * (1 - beta) / f.smoothness(), "2(1 − β)/L");
    }
    Tensor x = setup.point();
    Tensor gradient = setup.zeros();
    Tensor move = setup.zeros();
    return new Run(setup) {
      @Override
      public void step() {
        f.gradient(x, gradient);
        move.combine(beta, move, -t, gradient);
        x.combine(1, x, 1, move);
      }
    };
  }

  private static Parameters defaults(Oracle f, double lipschitz) {
    double root = Math.sqrt(f.strongConvexity() / lipschitz);
    return f.has(Trait.QUADRATIC) && root > 1e-6
        ? new Parameters(
            4 / (lipschitz * (1 + root) * (1 + root)), Math.pow((1 - root) / (1 + root), 2))
        : new Parameters((1 - MOMENTUM) / lipschitz, MOMENTUM);
  }
}
