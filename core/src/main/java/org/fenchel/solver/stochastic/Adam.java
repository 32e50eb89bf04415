package org.fenchel.solver.stochastic;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.Schedule;

/**
 * Adam (Kingma and Ba, 2015): each variable moves by the running mean of its gradients over the
 * root of their mean square, so a step is in the units of the variables and needs no {@code L}.
 *
 * <p>The defaults are the paper's: a step of 0.001, {@code β₁ = 0.9}, {@code β₂ = 0.999} and {@code
 * ε = 1e-8}. With a constant step it reaches a neighbourhood of the optimum.
 */
public final class Adam extends Method {
  private static final double EPSILON = 1e-8;

  private final Sampling sampling;
  private final Schedule schedule;
  private final double beta1;
  private final double beta2;

  /** Makes the method with batches of one and the seed 0. */
  public Adam() {
    this(Sampling.DEFAULT, new Schedule(1e-3, 0), 0.9, 0.999);
  }

  private Adam(Sampling sampling, Schedule schedule, double beta1, double beta2) {
    super("adam");
    this.sampling = sampling;
    this.schedule = schedule;
    this.beta1 = beta1;
    this.beta2 = beta2;
  }

  /** Sets the number of components in a mini-batch. */
  public Adam batchSize(int size) {
    return new Adam(sampling.withBatchSize(size), schedule, beta1, beta2);
  }

  /** Seeds the choice of batches. */
  public Adam seed(long seed) {
    return new Adam(sampling.withSeed(seed), schedule, beta1, beta2);
  }

  /** Sets constant or vanishing steps. */
  public Adam steps(StepRule rule) {
    return new Adam(sampling, Schedule.of(rule), beta1, beta2);
  }

  /** Sets the decay rates of the running mean and mean square. */
  public Adam decay(double mean, double meanSquare) {
    return new Adam(
        sampling,
        schedule,
        Arguments.belowOne("The decay beta1", mean),
        Arguments.belowOne("The decay beta2", meanSquare));
  }

  @Override
  protected boolean suitsGpu() {
    return false;
  }

  @Override
  protected Run start(Setup setup) {
    Tensor m = setup.zeros();
    Tensor v = setup.zeros();
    return new StochasticRun(setup, sampling, StochasticRun.Ability.NOISE) {
      private long k;

      @Override
      public void step() {
        batches.draw();
        batches.gradient(x, direction);
        addExactTerms();
        // m = β₁m + (1 − β₁)g,  v = β₂v + (1 − β₂)g²
        m.combine(beta1, m, 1 - beta1, direction);
        direction.multiply(direction, direction);
        v.combine(beta2, v, 1 - beta2, direction);
        // x −= t·m̂/(√v̂ + ε), where the hats are the bias corrections
        double t = schedule.at(k++);
        Elementwise.sqrt(v, direction);
        Elementwise.affine(
            1 / Math.sqrt(1 - Math.pow(beta2, (double) k)), direction, EPSILON, direction);
        direction.divide(m, direction);
        descend(t / (1 - Math.pow(beta1, (double) k)), direction);
      }

      @Override
      public boolean progressesSteadily() {
        return false;
      }
    };
  }
}
