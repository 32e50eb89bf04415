package org.fenchel.claims;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fenchel.solver.Result;
import org.fenchel.solver.Status;

/**
 * Holds results against planted optima. No bound may be above the optimum, and no converged point
 * further from it than a hundred tolerances without a warning. Each method must also converge
 * without one often enough, so that neither giving up nor always warning passes.
 */
public final class Audit {
  private static final int TOLERANCES = 100;

  private final List<String> faults = new ArrayList<>();
  private final Map<String, Tally> tallies = new TreeMap<>();

  private static final class Tally {
    int solves;
    int converged;
    int warned;
    int bounded;
  }

  /** Returns the seeds of a test: so many, or as {@code -Dfenchel.problems=N} says. */
  public static int[] seeds(int brief) {
    return IntStream.range(0, Integer.getInteger("fenchel.problems", brief)).toArray();
  }

  /**
   * Checks the result of a minimisation.
   *
   * @param method the name under which its convergences are counted
   * @param problem what a failure needs to be found again
   * @param attained the objective at the point returned, computed by the test
   */
  public void check(
      String method,
      String problem,
      Result<?> result,
      double attained,
      double optimum,
      double tolerance) {
    Tally tally = tallies.computeIfAbsent(method, name -> new Tally());
    boolean converged = result.status() == Status.CONVERGED;
    boolean warned = !result.warnings().isEmpty();
    tally.solves++;
    tally.converged += converged && !warned ? 1 : 0;
    tally.warned += converged && warned ? 1 : 0;
    tally.bounded += result.lowerBound().isPresent() ? 1 : 0;
    String context = " by " + method + ", optimum " + optimum + ": " + result + " for " + problem;
    if (result.lowerBound().orElse(optimum) > optimum) {
      faults.add("BOUND " + result.lowerBound().orElseThrow() + context);
    }
    if (result.warnings().stream().anyMatch(warning -> warning.contains("above the objective"))) {
      faults.add("FALSE BOUND caught" + context);
    }
    if (result.status() == Status.INFEASIBLE || result.status() == Status.UNBOUNDED) {
      faults.add("NO SOLUTION" + context);
    }
    double error = Math.max(Math.abs(attained - optimum), Math.abs(result.objective() - optimum));
    if (converged && !warned && !(error <= TOLERANCES * tolerance * Math.abs(optimum))) {
      faults.add("CONVERGED at " + attained + context);
    }
  }

  /** Fails on any false claim, or if a method converged on less than this share of its problems. */
  public void assertTruthful(double leastShare) {
    assertTruthful(leastShare, Map.of());
  }

  /** The same, with shares of their own for some methods. */
  public void assertTruthful(double leastShare, Map<String, Double> own) {
    if (Integer.getInteger("fenchel.problems") != null) {
      tallies.forEach(
          (method, tally) ->
              System.out.printf(
                  "%-32s %5d solves, %5d converged, %5d more with a warning, %5d with a bound%n",
                  method, tally.solves, tally.converged, tally.warned, tally.bounded));
    }
    assertThat(String.join("\n", faults)).as("%d false claims", faults.size()).isEmpty();
    assertThat(tallies).isNotEmpty();
    own.keySet().forEach(method -> assertThat(tallies).containsKey(method));
    tallies.forEach(
        (method, tally) ->
            assertThat((double) tally.converged / tally.solves)
                .as("the share of %d problems that %s solved", tally.solves, method)
                .isGreaterThanOrEqualTo(own.getOrDefault(method, leastShare)));
  }
}
