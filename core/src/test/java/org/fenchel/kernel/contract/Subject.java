package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;

/** A back end under test, and the one way in which scenarios are checked on it. */
public interface Subject {
  /** Opens the back end. */
  Workspace open(int threads);

  /** Returns other ways to run a scenario that must all give the same bits as one thread does. */
  default List<List<double[]>> variants(IntFunction<List<double[]>> runOnThreads) {
    return List.of(runOnThreads.apply(2), runOnThreads.apply(3));
  }

  /** Lengths around each multiple of every vector width, and around the chunks of threads. */
  static IntStream lengths() {
    return IntStream.concat(
        IntStream.rangeClosed(0, 35),
        IntStream.of(47, 48, 49, 63, 64, 65, 255, 256, 257, 1031, 8191, 8193, 70_001));
  }

  /**
   * Runs a scenario in both precisions, and compares what it records with the reference back end's
   * result in {@code f64}, to within so many units in the last place of its largest value or of 1.
   */
  default void check(String name, double ulps, Consumer<Arena> scenario) {
    for (Precision precision : Precision.values()) {
      IntFunction<List<double[]>> subject =
          threads -> run(open(threads), precision, precision, scenario);
      List<double[]> expected =
          run(Router.open(Backend.REFERENCE, 1), Precision.F64, precision, scenario);
      List<double[]> actual = subject.apply(1);
      assertThat(actual).hasSameSizeAs(expected).isNotEmpty();
      for (int r = 0; r < expected.size(); r++) {
        compare(
            name + " in " + precision + ", result " + r,
            actual.get(r),
            expected.get(r),
            ulps * precision.epsilon());
      }
      for (List<double[]> variant : variants(subject)) {
        assertThat(Arrays.deepEquals(variant.toArray(), actual.toArray()))
            .as("%s in %s repeats bit for bit", name, precision)
            .isTrue();
      }
    }
  }

  private static List<double[]> run(
      Workspace workspace, Precision precision, Precision rounding, Consumer<Arena> scenario) {
    try (workspace) {
      Arena arena = new Arena(workspace, precision, rounding);
      scenario.accept(arena);
      return arena.finish();
    }
  }

  private static void compare(String name, double[] actual, double[] expected, double tolerance) {
    assertThat(actual).as(name).hasSameSizeAs(expected);
    double scale =
        Arrays.stream(expected).filter(Double::isFinite).map(Math::abs).reduce(1, Math::max);
    for (int i = 0; i < expected.length; i++) {
      if (Double.compare(actual[i], expected[i]) != 0
          && !(Math.abs(actual[i] - expected[i]) <= tolerance * scale)) {
        throw new AssertionError(
            name + ", element " + i + ": " + actual[i] + " instead of " + expected[i]);
      }
    }
  }
}
