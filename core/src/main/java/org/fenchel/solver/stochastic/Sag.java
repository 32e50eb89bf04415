package org.fenchel.solver.stochastic;

import java.util.OptionalDouble;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;

/**
 * The stochastic average gradient method (Schmidt, Le Roux and Bach, 2017), which steps along the
 * mean of the last gradient seen of each component.
 *
 * <p>It converges linearly on a smooth, strongly convex problem. Its authors prove that for the
 * step {@code 1/16L} and use {@code 1/L}, where {@code L} is the smoothness of a batch. The default
 * is {@code 1/2L}.
 */
public final class Sag extends Method {
  private final Sampling sampling;
  private final OptionalDouble step;

  /** Makes the method with batches of one and the seed 0. */
  public Sag() {
    this(Sampling.DEFAULT, OptionalDouble.empty());
  }

  private Sag(Sampling sampling, OptionalDouble step) {
    super("sag");
    this.sampling = sampling;
    this.step = step;
  }

  /** Sets the number of components in a mini-batch. */
  public Sag batchSize(int size) {
    return new Sag(sampling.withBatchSize(size), step);
  }

  /** Seeds the choice of batches. */
  public Sag seed(long seed) {
    return new Sag(sampling.withSeed(seed), step);
  }

  /** Sets the step, which is at most {@code 1/L}. */
  public Sag step(double t) {
    return new Sag(sampling, OptionalDouble.of(Arguments.positive("The step", t)));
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

    State(Setup setup) {
      super(setup, sampling);
      step.ifPresent(given -> setup.stepAtMost(given, 1 / smoothness(), "1/L"));
      this.t = step.orElseGet(() -> defaultStep(0.5));
      this.mean = setup.zeros();
    }

    @Override
    public void step() {
      // ḡ += (∇fᵢ(x) − gᵢ)/n,  d = ḡ
      batches.draw();
      batches.gradientChange(x, direction);
      mean.combine(1, mean, (double) batches.size / batches.count, direction);
      direction.assign(mean);
      addExactTerms();
      descend(t, direction);
    }
  }
}
