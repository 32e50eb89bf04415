package org.fenchel.cli.internal.program;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.Excerpts;
import org.fenchel.cli.internal.ExitCode;
import org.fenchel.cli.internal.Goal;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.ResultText;
import org.fenchel.io.internal.Quoted;
import org.fenchel.io.mps.MpsProgram;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramResult;
import org.fenchel.solver.Status;
import org.jspecify.annotations.Nullable;

/** What {@code fenchel solve} says of a program and its result. */
final class ProgramReport {
  private static final int MOST_LISTED = 20;

  /** A primal residual above the tolerance of the methods that factorise is pointed out. */
  private static final double NOTICEABLE = 1e-8;

  private final MpsProgram read;
  private final Program program;
  private final ProgramResult result;
  private final @Nullable Path written;

  ProgramReport(MpsProgram read, ProgramResult result, @Nullable Path written) {
    this.read = read;
    this.program = read.program();
    this.result = result;
    this.written = written;
  }

  Report fields() {
    return Report.of(result)
        .field("objective", ResultText.hasProduct(result) ? result.objective() : Double.NaN)
        .field("lower_bound", result.lowerBound().orElse(Double.NaN))
        .field("gap", result.gap().orElse(Double.NaN))
        .field("upper_bound", result.upperBound().orElse(Double.NaN))
        .field(
            "dual_objective",
            ResultText.hasProduct(result) ? result.dualObjective().orElse(Double.NaN) : Double.NaN)
        .field("primal_residual", result.primalResidual())
        .field("dual_residual", result.dualResidual())
        .field("name", read.name())
        .field("sense", program.maximizes() ? "maximize" : "minimize")
        .field("variables", program.variables().size())
        .field("constraints", program.constraints().size())
        .field("nonzeros", program.constraintMatrix().entries())
        .field("relaxed_variables", read.relaxedVariables());
  }

  Report lines() {
    Report report = new Report().line(description()).line(ResultText.howItRan(result));
    if (ResultText.hasProduct(result)) {
      report
          .line(objective())
          .line(
              "Primal residual "
                  + Numbers.brief(result.primalResidual(), 2)
                  + ", dual residual "
                  + Numbers.brief(result.dualResidual(), 2)
                  + (result.status() != Status.CONVERGED && worth() > 0
                      ? "; their relative effect on the objective is "
                          + Numbers.brief(worth(), 2)
                          + "."
                      : "."));
    }
    if (result.status() == Status.CONVERGED) {
      if (result.primalResidual() > NOTICEABLE) {
        report.line(
            "The point is slightly infeasible, so the true optimum may be "
                + (program.maximizes() ? "lower." : "higher."));
      }
      if (written != null) {
        report.line("Wrote " + written + ".");
      } else if (program.variables().size() <= MOST_LISTED) {
        listValues(report);
      } else {
        report.line("Give --solution FILE for the values and duals.");
      }
    }
    return report;
  }

  private String description() {
    return (read.name().isEmpty() ? "A " : bare(read.name()) + ": a ")
        + (program.isLinear() ? "linear" : "quadratic")
        + " program of "
        + count(program.variables().size(), "variable")
        + ", "
        + count(program.constraints().size(), "constraint")
        + " and "
        + count(program.constraintMatrix().entries(), "non-zero")
        + (read.relaxedVariables() > 0
            ? ", with " + count(read.relaxedVariables(), "variable") + " relaxed."
            : ".");
  }

  private static String count(int number, String thing) {
    return number + " " + thing + (number == 1 ? "" : "s");
  }

  private static String bare(String name) {
    String quoted = Quoted.of(name);
    return quoted.substring(1, quoted.length() - 1);
  }

  /** The dual objective bounds the optimum only as far as the dual point is feasible. */
  private String objective() {
    OptionalDouble bound = program.maximizes() ? result.upperBound() : result.lowerBound();
    String objective =
        (result.status() != Status.CONVERGED
                ? "Objective "
                : program.maximizes() ? "Maximum " : "Minimum ")
            + Numbers.brief(result.objective(), 10);
    if (result.gap().isPresent()) {
      objective +=
          "; the dual objective is "
              + Numbers.brief(result.dualObjective().orElseThrow(), 10)
              + " (gap "
              + Numbers.brief(result.gap().getAsDouble(), 2)
              + ")";
    } else if (bound.isPresent() && result.primalResidual() > NOTICEABLE) {
      objective += ", at a point outside the constraints";
    }
    if (bound.isEmpty()) {
      return objective + "; no bound on the optimum is proved.";
    }
    // Rounding the digits toward the optimum would make the bound false.
    RoundingMode outward = program.maximizes() ? RoundingMode.CEILING : RoundingMode.FLOOR;
    BigDecimal shown = BigDecimal.valueOf(bound.getAsDouble()).round(new MathContext(10, outward));
    return objective
        + "; the optimum is at "
        + (program.maximizes() ? "most " : "least ")
        + Numbers.brief(shown.doubleValue(), 10)
        + ".";
  }

  private void listValues(Report report) {
    List<String> names = new ArrayList<>();
    int width = 0;
    for (String name : program.variables()) {
      names.add(bare(name));
      width = Math.max(width, bare(name).length());
    }
    double[] values = result.solution().values();
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    for (int j = 0; j < values.length; j++) {
      String padding = " ".repeat(width + 2 - names.get(j).length());
      // An interior point's zeros are tiny numbers, whose digits mean nothing.
      boolean tiny = Math.abs(values[j]) < 1e-7 * Math.min(largest, 100);
      report.line("  " + names.get(j) + padding + Numbers.brief(values[j], tiny ? 1 : 6));
    }
  }

  /** Prints the warnings and, unless the solve converged, why not. Returns the exit code. */
  int conclude(double tolerance, Console console) {
    if (result.status() == Status.CONVERGED || result.status() == Status.DIVERGED) {
      return ResultText.conclude(result, new Goal(true, tolerance), "point", console);
    }
    console.warn(result.warnings());
    console.err().println("fenchel: " + shortfall(tolerance));
    return ExitCode.of(result.status());
  }

  private String shortfall(double tolerance) {
    if (result.status() == Status.UNBOUNDED) {
      return "unbounded: the objective "
          + (program.maximizes() ? "rises" : "falls")
          + " without end along a feasible ray"
          + leaders(
              result.solution().ray().orElseThrow(), program.variables(), ", which moves most in ")
          + whereabouts("the ray");
    }
    if (result.status() == Status.INFEASIBLE) {
      return result.solution().farkasCertificate().isEmpty()
          ? "infeasible: a lower bound is above its upper bound."
          : "infeasible: no point meets the constraints. A Farkas certificate proves it"
              + leaders(
                  result.solution().farkasCertificate().get(),
                  program.constraints(),
                  ", and weighs most on ")
              + whereabouts("the certificate");
    }
    return ResultText.cause(result)
        + misses(tolerance)
        + Numbers.brief(tolerance, 3)
        + whereabouts("the point reached");
  }

  /** Names the measures that exceed the tolerance, as the report on standard output has them. */
  private String misses(double tolerance) {
    String[] names = {
      "gap ", "primal residual ", "dual residual ", "a relative effect on the objective of "
    };
    double[] values = {
      result.gap().orElse(0), result.primalResidual(), result.dualResidual(), worth()
    };
    StringJoiner joined =
        new StringJoiner(" and ", " with ", " against the tolerance ")
            .setEmptyValue(" before the gap was proved to be within the tolerance ");
    for (int k = 0; k < values.length; k++) {
      if (values[k] > tolerance) {
        joined.add(names[k] + Numbers.brief(values[k], 2));
      }
    }
    return joined.toString();
  }

  /** Returns what the residuals are worth in the objective if that exceeds them, and else 0. */
  private double worth() {
    double worst = result.residual().orElse(0);
    return worst > Math.max(result.primalResidual(), result.dualResidual()) ? worst : 0;
  }

  /** Names the largest entries of a proof, which is where to look for a mistake in the model. */
  private static String leaders(double[] proof, List<String> names, String introduction) {
    StringJoiner joined = new StringJoiner(", ", introduction, "").setEmptyValue("");
    int[] order = Excerpts.largest(proof, 3);
    for (int place : order) {
      if (Math.abs(proof[place]) > 1e-3 * Math.abs(proof[order[0]])) {
        joined.add(Quoted.of(names.get(place)));
      }
    }
    return joined.toString();
  }

  private String whereabouts(String product) {
    return written == null
        ? ". Give --solution FILE for " + product + "."
        : ". Wrote " + product + " to " + written + ".";
  }
}
