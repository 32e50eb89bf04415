package org.fenchel.cli.internal.plot;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.cli.internal.Goal;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramResult;
import org.fenchel.program.ProgramSolution;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Status;

/** A program's values and duals beside the convergence, or the proof that it has no optimum. */
public final class ProgramFigure {
  private ProgramFigure() {}

  public static Figure of(
      Program program, ProgramResult result, List<Checkpoint> history, double tolerance) {
    ProgramSolution solution = result.solution();
    Goal goal = new Goal(true, tolerance);
    List<Panel> panels = new ArrayList<>();
    if (result.status() == Status.UNBOUNDED) {
      panels.add(
          new NamedBars("Unbounded: the ray", program.variables(), solution.ray().orElseThrow()));
    } else if (solution.farkasCertificate().isPresent()) {
      panels.add(
          new NamedBars(
              "Infeasible: Farkas weights",
              program.constraints(),
              solution.farkasCertificate().get()));
    } else if (result.status() == Status.INFEASIBLE) {
      panels.add(new ConvergencePanel("Infeasible: bounds cross", List.of(), goal));
    } else {
      panels.add(new NamedBars("Values", program.variables(), solution.values()));
      if (!program.constraints().isEmpty()) {
        panels.add(new NamedBars("Duals", program.constraints(), solution.duals()));
      }
      String title = result.status() == Status.CONVERGED ? "Convergence" : "Not converged";
      panels.add(new ConvergencePanel(title, history, goal));
    }
    return new Figure(panels.toArray(Panel[]::new));
  }
}
