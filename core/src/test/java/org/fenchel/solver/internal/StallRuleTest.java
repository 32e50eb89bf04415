package org.fenchel.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Precision;
import org.fenchel.solver.Options;
import org.fenchel.solver.Status;
import org.fenchel.solver.StopRule;
import org.junit.jupiter.api.Test;

/** How the driver ends a run that makes no progress, and when it goes on in {@code f64}. */
class StallRuleTest {
  /** Its objective is 1 + 2⁻ᵏ until that reaches its floor, and its bound is 1. */
  private static final class Floored implements Iteration {
    private final Precision precision;
    private final double floor;
    private final StallRule rule;
    private double excess;

    Floored(Precision precision, double excess, double floor, StallRule rule) {
      this.precision = precision;
      this.excess = excess;
      this.floor = floor;
      this.rule = rule;
    }

    @Override
    public void step() {
      excess = Math.max(floor, excess / 2);
    }

    @Override
    public Measurement measure() {
      return Measurement.of(1 + excess, 1);
    }

    @Override
    public StallRule stallRule() {
      return rule;
    }

    @Override
    public long iterationLimit() {
      return 30;
    }

    @Override
    public Precision precision() {
      return precision;
    }
  }

  private static Driver driver(Options options) {
    return new Driver(options, StopRule.gap(0x1p-20), 0);
  }

  private static Driver.Ending<Floored> mixed(Driver driver, double floorInF64) {
    return driver.runInMixedPrecision(
        new Floored(Precision.F32, 1, 0x1p-5, StallRule.NONE),
        stalled -> new Floored(Precision.F64, stalled.excess, floorInF64, StallRule.NONE));
  }

  @Test
  void theDriverAppliesTheRuleThatAMethodNames() {
    Driver driver = driver(Options.defaults());
    Outcome outcome = driver.run(new Floored(Precision.F64, 1, 0x1p-5, StallRule.noProgressIn(4)));
    assertThat(outcome.status()).isEqualTo(Status.STALLED);
    assertThat(driver.iterations()).isEqualTo(5 + 4);
  }

  @Test
  void eachPartHasItsOwnLimitUnlessTheOptionsSetOne() {
    StallRule never = StallRule.noProgressIn(4).belowGap(1e-3);
    Driver own = driver(Options.defaults());
    Driver given = driver(Options.defaults().maxIterations(40));
    for (int part = 0; part < 2; part++) {
      own.run(new Floored(Precision.F64, 1, 0x1p-5, never), part, 2);
      given.run(new Floored(Precision.F64, 1, 0x1p-5, never), part, 2);
    }
    assertThat(own.iterations()).isEqualTo(60);
    assertThat(given.iterations()).isEqualTo(40);
  }

  @Test
  void aRunFrozenInSinglePrecisionGoesOnInDouble() {
    Driver driver = driver(Options.defaults());
    Driver.Ending<Floored> ending = mixed(driver, 0);
    assertThat(ending.outcome().status()).isEqualTo(Status.CONVERGED);
    assertThat(ending.method().precision()).isEqualTo(Precision.F64);
    assertThat(driver.iterations()).isEqualTo(5 + 3 + 15);
  }

  @Test
  void bothPrecisionsShareOneLimit() {
    Driver driver = driver(Options.defaults());
    assertThat(mixed(driver, 0x1p-10).outcome().status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(driver.iterations()).isEqualTo(30);
  }

  @Test
  void aPrecisionInTheOptionsIsKept() {
    Driver.Ending<Floored> ending = mixed(driver(Options.defaults().precision(Precision.F32)), 0);
    assertThat(ending.outcome().status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(ending.method().precision()).isEqualTo(Precision.F32);
  }
}
