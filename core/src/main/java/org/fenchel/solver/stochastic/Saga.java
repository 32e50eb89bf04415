package org.fenchel.solver.stochastic;

import java.util.OptionalDouble;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;

/**
 * SAGA (Defazio, Bach and Lacoste-Julien, 2014), which corrects each batch's gradient by the last
 * gradient seen of each component, and takes one term by its prox.
 *
 * <p>With the default step {@code 1/3L}, where {@code L} is the smoothness of a batch, it converges
 * linearly on a strongly convex problem and as {@code 1/k} on any other.
 */
public final class Saga extends Method {
  private final Sampling sampling;
  private final OptionalDouble step;

  /** Makes the method with batches of one and the seed 0. */
  public Saga() {
    this(Sampling.DEFAULT, OptionalDouble.empty());
  }

  private Saga(Sampling sampling, OptionalDouble step) {
    super("saga");
    this.sampling = sampling;
    this.step = step;
  }

  /** Sets the number of components in a mini-batch. */
  public Saga batchSize(int size) {
    return new Saga(sampling.withBatchSize(size), step);
  }

  /** Seeds the choice of batches. */
  public Saga seed(long seed) {
    return new Saga(sampling.withSeed(seed), step);
  }

  /** Sets the step, which is at most {@code 1/2L}. */
  public Saga step(double t) {
    return new Saga(sampling, OptionalDouble.of(Arguments.positive("The step", t)));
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
    private final Tensor mean;
    private final Tensor change;

    State(Setup setup) {
      super(setup, sampling, Ability.PROX);
      step.ifPresent(given -> setup.stepAtMost(given, 0.5 / smoothness(), "1/2L"));
      this.t = step.orElseGet(() -> defaultStep(1.0 / 3));
      this.mean = setup.zeros();
      this.change = setup.zeros();
    }

    @Override
    public void step() {
      // d = ∇fᵢ(x) − gᵢ + ḡ,  ḡ += (∇fᵢ(x) − gᵢ)/n
      batches.draw();
      batches.gradientChange(x, change);
      direction.combine(1, change, 1, mean);
      mean.combine(1, mean, (double) batches.size / batches.count, change);
      addExactTerms();
      descend(t, direction);
    }
  }
}
