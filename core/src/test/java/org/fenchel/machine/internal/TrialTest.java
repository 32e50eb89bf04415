package org.fenchel.machine.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.Consumer;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.junit.jupiter.api.Test;

/** A check that cannot fail would prove nothing about a GPU. */
class TrialTest {
  private static void run(Consumer<Arena> scenario) {
    Trial trial = new Trial("a scenario", Precision.F32, scenario);
    trial.compare(trial.runOn(Router.open(Backend.REFERENCE, 1)), 4);
  }

  @Test
  void aValueThatIsSlightlyOffFails() {
    assertThatThrownBy(
            () -> run(arena -> arena.expect(0, arena.precision() == Precision.F32 ? 1.000001 : 1)))
        .isInstanceOf(Trial.Failure.class)
        .hasMessageContaining("element 1");
  }

  @Test
  void aWriteOnePastTheEndFails() {
    assertThatThrownBy(() -> run(arena -> arena.array(5).set(5, 0)))
        .isInstanceOf(Trial.Failure.class)
        .hasMessageContaining("guard");
  }
}
