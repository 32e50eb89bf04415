package org.fenchel.svm.linear;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Iteration;
import org.fenchel.solver.internal.Measurement;

/** Independent problems as one method for the driver. A step advances them side by side. */
final class Ensemble implements Iteration {
  private final Solver[] solvers;
  private final List<Standing> standings;
  private final double scale;
  private final Workers workers;
  private final Workers.Task stepOne;
  private long steps;

  /** Starts the solvers. Objectives and bounds are reported times {@code scale}. */
  Ensemble(List<Solver> members, List<Standing> standings, double scale, Workers workers) {
    Solver[] all = members.toArray(new Solver[0]);
    this.solvers = all;
    this.standings = standings;
    this.scale = scale;
    this.workers = workers;
    this.stepOne =
        (seat, k) -> {
          all[k] = all[k].successor();
          all[k].step();
        };
    workers.run(all.length, (seat, k) -> all[k].start());
  }

  @Override
  public void step() {
    workers.run(solvers.length, stepOne);
    steps++;
  }

  long steps() {
    return steps;
  }

  @Override
  public Measurement measure() {
    double objective = 0;
    double bound = 0;
    double residual = 0;
    boolean estimate = false;
    for (Standing standing : standings) {
      objective += standing.objective();
      bound += standing.bound();
      estimate |= standing.isEstimate();
      residual = Math.max(residual, standing.residual());
    }
    return new Measurement(
        scale * objective,
        OptionalDouble.of(scale * bound),
        0,
        OptionalDouble.of(residual),
        estimate);
  }

  @Override
  public Measurement certify() {
    for (Solver solver : solvers) {
      solver.certify();
    }
    return measure();
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    for (Standing standing : standings) {
      if (standing.needsSteps()) {
        return Optional.empty();
      }
    }
    return Optional.of(
        new StopReason("steps without progress", Standing.PATIENCE, Standing.PATIENCE));
  }

  /** Adds the names of the methods that are running. */
  void addNames(Set<String> names) {
    for (Solver solver : solvers) {
      names.add(solver.name());
    }
  }
}
