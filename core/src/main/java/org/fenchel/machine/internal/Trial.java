package org.fenchel.machine.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Workspace;

/** One scenario in one precision. */
public record Trial(String name, Precision precision, Consumer<Arena> scenario) {
  /** A kernel gave a wrong value, or wrote outside its array. */
  public static final class Failure extends AssertionError {
    private static final long serialVersionUID = 1;

    Failure(String message) {
      super(message);
    }
  }

  /** Returns what the scenario records on a workspace, which is then closed. */
  public List<double[]> runOn(Workspace workspace) {
    return run(workspace, precision);
  }

  private List<double[]> run(Workspace workspace, Precision format) {
    try (workspace) {
      Arena arena = new Arena(workspace, format, precision);
      scenario.accept(arena);
      return arena.finish();
    }
  }

  /**
   * Compares results with the reference back end's in {@code f64}, to within so many units in the
   * last place of a result's largest value, or of 1.
   */
  public void compare(List<double[]> actual, double ulps) {
    List<double[]> expected = run(Router.open(Backend.REFERENCE, 1), Precision.F64);
    if (expected.isEmpty() || actual.size() != expected.size()) {
      throw new Failure("there are " + actual.size() + " results instead of " + expected.size());
    }
    for (int r = 0; r < expected.size(); r++) {
      double[] ours = actual.get(r);
      double[] right = expected.get(r);
      double scale =
          Arrays.stream(right).filter(Double::isFinite).map(Math::abs).reduce(1, Math::max);
      for (int i = 0; i < right.length; i++) {
        if (Double.compare(ours[i], right[i]) != 0
            && !(Math.abs(ours[i] - right[i]) <= ulps * precision.epsilon() * scale)) {
          throw new Failure(
              "result " + r + ", element " + i + " is " + ours[i] + " instead of " + right[i]);
        }
      }
    }
  }
}
