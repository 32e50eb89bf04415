package org.fenchel.solver.stochastic;

import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.Schedule;

/**
 * Stochastic gradient descent (Robbins and Monro, 1951), with optional momentum, averaging and one
 * term by its prox. The sampled loss may be non-smooth.
 *
 * <p>A constant step below {@code 2/L} reaches a neighbourhood of the optimum whose size is in
 * proportion to the step. Vanishing steps converge. The default is {@code (1 − β)/L√(1 + passes)}.
 */
public final class Sgd extends Method {
  private final Sampling sampling;
  private final Optional<Schedule> schedule;
  private final double momentum;
  private final boolean averaged;

  /** Makes the method with batches of one and the seed 0. */
  public Sgd() {
    this(Sampling.DEFAULT, Optional.empty(), 0, false);
  }

  private Sgd(Sampling sampling, Optional<Schedule> schedule, double momentum, boolean averaged) {
    super("sgd");
    this.sampling = sampling;
    this.schedule = schedule;
    this.momentum = momentum;
    this.averaged = averaged;
  }

  /** Sets the number of components in a mini-batch. */
  public Sgd batchSize(int size) {
    return new Sgd(sampling.withBatchSize(size), schedule, momentum, averaged);
  }

  /** Seeds the choice of batches. */
  public Sgd seed(long seed) {
    return new Sgd(sampling.withSeed(seed), schedule, momentum, averaged);
  }

  /** Sets constant or vanishing steps. */
  public Sgd steps(StepRule rule) {
    return new Sgd(sampling, Optional.of(Schedule.of(rule)), momentum, averaged);
  }

  /** Steps along {@code v ← βv + g} in place of the batch's gradient {@code g}. */
  public Sgd momentum(double beta) {
    return new Sgd(sampling, schedule, Arguments.belowOne("The momentum", beta), averaged);
  }

  /**
   * Returns the mean of the iterates, weighted by their iteration number so that early ones count
   * less.
   */
  public Sgd averaged() {
    return new Sgd(sampling, schedule, momentum, true);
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
    private final Tensor velocity;
    private final Tensor returned;
    private final LongToDoubleFunction steps;
    private long k;

    State(Setup setup) {
      super(setup, sampling, Ability.NOISE, Ability.PROX);
      this.velocity = momentum > 0 ? setup.zeros() : direction;
      this.returned = averaged ? setup.site().copy(x) : x;
      if (schedule.isPresent()) {
        this.steps = schedule.get()::at;
        if (schedule.get().power() == 0) {
          setup.stepBelow(schedule.get().first(), 2 * (1 + momentum) / smoothness(), "2(1 + β)/L");
        }
      } else {
        double first = defaultStep(1 - momentum);
        this.steps = iteration -> first / Math.sqrt(1 + (double) iteration / batches.epoch());
      }
    }

    @Override
    public void step() {
      batches.draw();
      batches.gradient(x, direction);
      addExactTerms();
      if (momentum > 0) {
        velocity.combine(momentum, velocity, 1, direction);
      }
      descend(steps.applyAsDouble(k++), velocity);
      if (averaged) {
        returned.addScaledDifference(2 / (k + 1.0), x, returned);
      }
    }

    @Override
    public Tensor point() {
      return returned;
    }

    @Override
    public boolean progressesSteadily() {
      return false;
    }
  }
}
