package org.fenchel.io.mps;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fenchel.io.OutputFile;
import org.fenchel.io.internal.TextBuffer;
import org.fenchel.io.table.TableWriter;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramResult;
import org.fenchel.program.ProgramSolution;
import org.fenchel.solver.Status;

/**
 * Writes what the solve of a program found, by name: values, reduced costs, activities and duals,
 * or the proof that there is no optimum. Numbers read back to the same bits.
 */
public final class SolutionFiles {
  private static final int VERSION = 1;

  private final Program program;
  private final ProgramResult result;
  private final boolean hasOptimum;

  /** The quantities that mean something after this solve, by their names in the file. */
  private final Map<String, double[]> ofVariables = new LinkedHashMap<>();

  private final Map<String, double[]> ofConstraints = new LinkedHashMap<>();

  private SolutionFiles(Program program, ProgramResult result) {
    this.program = program;
    this.result = result;
    ProgramSolution solution = result.solution();
    double[] values = solution.values();
    double[] activities = solution.activities();
    if (values.length != program.variables().size()
        || activities.length != program.constraints().size()) {
      throw new IllegalArgumentException("The result is not that of this " + program + ".");
    }
    hasOptimum = result.status() != Status.INFEASIBLE && result.status() != Status.UNBOUNDED;
    if (result.status() != Status.INFEASIBLE) {
      ofVariables.put("value", values);
      ofConstraints.put("activity", activities);
    }
    if (hasOptimum) {
      ofVariables.put("reduced_cost", solution.reducedCosts());
      ofConstraints.put("dual", solution.duals());
    } else {
      solution.ray().ifPresent(ray -> ofVariables.put("ray", ray));
      solution.farkasCertificate().ifPresent(weights -> ofConstraints.put("farkas", weights));
    }
  }

  /** Writes a file, whole or not at all: CSV if its name ends in {@code .csv}, and else JSON. */
  public static void write(Program program, ProgramResult result, Path file) throws IOException {
    try (OutputFile output = OutputFile.create(file)) {
      write(program, result, output);
      output.commit();
    }
  }

  /** Writes in the same way to a file that the caller commits. */
  public static void write(Program program, ProgramResult result, OutputFile file)
      throws IOException {
    SolutionFiles writer = new SolutionFiles(program, result);
    if (file.path().toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
      writer.writeCsv(file.stream());
    } else {
      writer.writeJson(file.stream());
    }
  }

  private void writeCsv(OutputStream out) throws IOException {
    List<String> quantities = new ArrayList<>(ofVariables.keySet());
    quantities.addAll(ofConstraints.keySet());
    TableWriter table = new TableWriter(out).text("kind").text("name").row(quantities);
    writeRows(table, "variable", program.variables(), quantities, ofVariables);
    writeRows(table, "constraint", program.constraints(), quantities, ofConstraints);
    table.flush();
  }

  private static void writeRows(
      TableWriter table,
      String kind,
      List<String> names,
      List<String> quantities,
      Map<String, double[]> known)
      throws IOException {
    for (int i = 0; i < names.size() && !known.isEmpty(); i++) {
      table.text(kind).text(names.get(i));
      for (String quantity : quantities) {
        double[] values = known.get(quantity);
        table.number(values == null ? Double.NaN : values[i]);
      }
      table.endRow();
    }
  }

  private void writeJson(OutputStream out) throws IOException {
    TextBuffer json = new TextBuffer().append("{\n  \"format\": \"fenchel-solution\"");
    boolean maximizes = program.maximizes();
    field(json, "version").appendIndex(VERSION);
    field(json, "status").appendQuoted(result.status().toString());
    field(json, "sense").appendQuoted(maximizes ? "maximize" : "minimize");
    number(field(json, "objective"), hasOptimum ? result.objective() : Double.NaN);
    number(field(json, "lower_bound"), result.lowerBound().orElse(Double.NaN));
    number(field(json, "upper_bound"), result.upperBound().orElse(Double.NaN));
    number(field(json, "dual_objective"), result.dualObjective().orElse(Double.NaN));
    number(field(json, "gap"), result.gap().orElse(Double.NaN));
    number(field(json, "primal_residual"), result.primalResidual());
    number(field(json, "dual_residual"), result.dualResidual());
    writeByName(field(json, "variables"), program.variables(), ofVariables, out);
    writeByName(field(json, "constraints"), program.constraints(), ofConstraints, out);
    json.append("\n}\n").drainTo(out);
  }

  /** Gives each name one line, so that {@code grep} and {@code diff} work on the file. */
  private static void writeByName(
      TextBuffer json, List<String> names, Map<String, double[]> quantities, OutputStream out)
      throws IOException {
    int count = quantities.isEmpty() ? 0 : names.size();
    json.append('{');
    for (int i = 0; i < count; i++) {
      json.append(i == 0 ? "\n    " : ",\n    ").appendQuoted(names.get(i));
      String separator = ": {";
      for (Map.Entry<String, double[]> quantity : quantities.entrySet()) {
        json.append(separator).appendQuoted(quantity.getKey()).append(": ");
        number(json, quantity.getValue()[i]);
        separator = ", ";
      }
      json.append('}').drainTo(out);
    }
    json.append(count == 0 ? "}" : "\n  }");
  }

  private static TextBuffer field(TextBuffer json, String name) {
    return json.append(",\n  ").appendQuoted(name).append(": ");
  }

  private static void number(TextBuffer json, double value) {
    if (Double.isFinite(value)) {
      json.appendNumber(value);
    } else {
      json.append("null");
    }
  }
}
