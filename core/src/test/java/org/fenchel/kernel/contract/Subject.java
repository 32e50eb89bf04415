package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.machine.internal.Arena;
import org.fenchel.machine.internal.Scenarios;
import org.fenchel.machine.internal.Trial;

/** A back end under test, and the one way in which scenarios are checked on it. */
public interface Subject extends Scenarios.Sink {
  /** Opens the back end. */
  Workspace open(int threads);

  /** Returns other ways to run a scenario that must all give the same bits as one thread does. */
  default List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    return List.of(runOnThreads.apply(2), runOnThreads.apply(3));
  }

  @Override
  default void check(String name, double ulps, Consumer<Arena> scenario) {
    for (Precision precision : Precision.values()) {
      Trial trial = new Trial(name, precision, scenario);
      try {
        List<double[]> actual = trial.runOn(open(1));
        trial.compare(actual, ulps);
        for (List<double[]> variant : variants(threads -> trial.runOn(open(threads)))) {
          assertThat(Arrays.deepEquals(variant.toArray(), actual.toArray()))
              .as("%s in %s repeats bit for bit", name, precision)
              .isTrue();
        }
      } catch (Trial.Failure e) {
        throw new AssertionError(name + " in " + precision + ": " + e.getMessage(), e);
      }
    }
  }
}
