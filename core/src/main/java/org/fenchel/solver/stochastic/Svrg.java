package org.fenchel.solver.stochastic;

import java.util.OptionalDouble;
import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;

/**
 * The stochastic variance-reduced gradient method (Johnson and Zhang, 2013), with one term by its
 * prox (Xiao and Zhang, 2014).
 *
 * <p>Every two passes it takes the full gradient at a snapshot, which corrects each batch's. It
 * stores nothing per component, and converges linearly on a strongly convex problem. The default
 * step is {@code 1/5L}, where {@code L} is the smoothness of a batch.
 */
public final class Svrg extends Method {
  private final Sampling sampling;
  private final OptionalDouble step;

  /** Makes the method with batches of one and the seed 0. */
  public Svrg() {
    this(Sampling.DEFAULT, OptionalDouble.empty());
  }

  private Svrg(Sampling sampling, OptionalDouble step) {
    super("svrg");
    this.sampling = sampling;
    this.step = step;
  }

  /** Sets the number of components in a mini-batch. */
  public Svrg batchSize(int size) {
    return new Svrg(sampling.withBatchSize(size), step);
  }

  /** Seeds the choice of batches. */
  public Svrg seed(long seed) {
    return new Svrg(sampling.withSeed(seed), step);
  }

  /** Sets the step, which is at most {@code 1/2L}. */
  public Svrg step(double t) {
    return new Svrg(sampling, OptionalDouble.of(Arguments.positive("The step", t)));
  }

  @Override
  protected boolean suitsGpu() {
    return false;
  }

  @Override
  protected Run start(Setup setup) {
    return new State(setup);
  }

  private final class State extends StochasticRun {
    private final double t;
    private final Oracle f;
    private final Tensor snapshot;
    private final Tensor full;
    private final Tensor past;
    private long k;

    State(Setup setup) {
      super(setup, sampling, Ability.PROX);
      step.ifPresent(given -> setup.stepAtMost(given, 0.5 / smoothness(), "1/2L"));
      this.t = step.orElseGet(() -> defaultStep(0.2));
      this.f = sampledTerm();
      this.snapshot = setup.zeros();
      this.full = setup.zeros();
      this.past = setup.zeros();
    }

    @Override
    public void step() {
      if (k++ % (2L * batches.epoch()) == 0) {
        snapshot.assign(x);
        f.gradient(snapshot, full);
      }
      // d = ∇fᵢ(x) − ∇fᵢ(x̃) + ∇f(x̃)
      batches.draw();
      batches.gradient(x, direction);
      batches.gradient(snapshot, past);
      direction.addScaledDifference(1, full, past);
      addExactTerms();
      descend(t, direction);
    }
  }
}
