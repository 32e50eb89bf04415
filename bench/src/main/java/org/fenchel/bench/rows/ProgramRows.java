package org.fenchel.bench.rows;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.fenchel.bench.BenchmarkFiles;
import org.fenchel.bench.ComparisonRun;
import org.fenchel.bench.MissingException;
import org.fenchel.bench.Peers;
import org.fenchel.bench.PlantedProgram;
import org.fenchel.bench.RandomProgram;
import org.fenchel.bench.TimedProcess;
import org.fenchel.bench.jmh.ProgramBenchmark;
import org.fenchel.bench.report.Figures;
import org.fenchel.bench.report.Row;
import org.fenchel.io.mps.MpsFiles;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.program.Program;
import org.fenchel.program.ProgramMethod;
import org.fenchel.solver.Options;

/** Linear programs beside Clp and HiGHS. Neither side's time includes reading. */
public final class ProgramRows {
  private static final int LARGEST = 10;
  private static final int ROWS = 100_000;
  private static final int SECONDS = 240;
  private static final int PLANTED_SECONDS = 60;
  private static final double ACCURACY = 1e-6;

  private record Netlib(String name, String file, Program program, double optimum) {}

  private ProgramRows() {}

  /** The interior-point method and Clp's barrier, on the programs with the most non-zeros. */
  public static void netlib(ComparisonRun session) throws IOException, InterruptedException {
    String peer = "The barrier of " + clp();
    List<Netlib> largest = largest();
    Map<String, Double> ourMeans = new LinkedHashMap<>();
    double theirMean = 1;
    boolean allEqual = true;
    for (Netlib lp : largest) {
      TimedProcess theirs = peer("barrier", BenchmarkFiles.publicData("lp/" + lp.file()));
      double ourError =
          error(
              lp.program().solve(ProgramMethod.INTERIOR, Options.defaults()).objective(),
              lp.optimum());
      double theirError = error(theirs.number("objective"), lp.optimum());
      Map<String, Double> ours = session.hosts().warm(ProgramBenchmark.class, "file", lp.file());
      Row row = new Row("`" + lp.name() + "`").race(peer, theirs.number("seconds"), ours);
      session.add(
          row.accuracy(
              ourError <= ACCURACY && theirError <= ACCURACY,
              Figures.small(ourError) + " and " + Figures.small(theirError) + " from the optimum"));
      ours.forEach(
          (column, seconds) ->
              ourMeans.merge(column, Math.pow(seconds, 1.0 / largest.size()), (a, b) -> a * b));
      theirMean *= Math.pow(theirs.number("seconds"), 1.0 / largest.size());
      allEqual &= row.isEqual();
    }
    session.add(
        new Row("Geometric mean")
            .race(peer, theirMean, ourMeans)
            .atLeast(1)
            .accuracy(allEqual, ""));
  }

  private static String clp() throws InterruptedException {
    return Peers.debian("Clp", "coinor-clp") + Peers.ONE_THREAD;
  }

  private static List<Netlib> largest() throws IOException {
    List<Netlib> all = new ArrayList<>();
    List<String> lines = Files.readAllLines(BenchmarkFiles.publicData("lp/optima.tsv"));
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split("\t", -1);
      if (!cells[3].equals("infeasible")) {
        Program program = MpsFiles.read(BenchmarkFiles.publicData("lp/" + cells[4])).program();
        all.add(new Netlib(cells[0], cells[4], program, Double.parseDouble(cells[3])));
      }
    }
    all.sort(Comparator.comparingInt(lp -> -lp.program().constraintMatrix().entries()));
    return all.subList(0, Math.min(LARGEST, all.size()));
  }

  /** One cold solve by PDHG to 1e-4, beside peers that aim for far more. So there is no ratio. */
  public static void random(ComparisonRun session) throws IOException, InterruptedException {
    Program program = RandomProgram.of(ROWS);
    Path mps = BenchmarkFiles.scratch("large.mps");
    MpsFiles.write(program, mps);
    Row row = new Row("A random " + program);
    JsonNode ours = pdhg(mps, SECONDS, row, session);
    String highs = "HiGHS in " + Peers.python("SciPy", "scipy") + Peers.ONE_THREAD;
    Path arrays = arrays(program);
    // Each peer uses one thread, so they wait out their time side by side.
    FutureTask<TimedProcess> clp = new FutureTask<>(() -> peer("clp", mps, SECONDS));
    new Thread(clp).start();
    highs += ": " + ending(peer("highs", arrays, SECONDS), ours);
    try {
      row.against(clp() + ": " + ending(clp.get(), ours) + "; " + highs);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof MissingException missing ? missing : new IOException(e);
    }
    session.add(row.remark("**unequal accuracy**: the peers aim for 1e-7"));
  }

  public static void planted(ComparisonRun session) throws IOException, InterruptedException {
    PlantedProgram lp = PlantedProgram.of(ROWS);
    Path mps = BenchmarkFiles.scratch("large.mps");
    MpsFiles.write(lp.program(), mps);
    Row row = new Row("A planted " + lp.program());
    double objective = pdhg(mps, PLANTED_SECONDS, row, session).get("objective").asDouble();
    session.add(
        row.remark(
            "the objective ends "
                + Figures.small(error(objective, lp.optimum()))
                + " from the optimum"));
  }

  /** Fills the row's cells, and returns the first one's result. */
  private static JsonNode pdhg(Path mps, int seconds, Row row, ComparisonRun session)
      throws IOException, InterruptedException {
    List<Object> command =
        List.of("solve", mps, "--method", "pdhg", "--time-limit", seconds, "--json");
    Map<String, JsonNode> ours =
        session
            .devices()
            .each(
                column ->
                    TimedProcess.runToLimit(column.launcher(), command, column.options()).json());
    ours.forEach(
        (column, result) ->
            row.cell(
                column,
                (result.get("status").asText().equals("converged") ? "" : "**not reached** in ")
                    + Figures.seconds(result.get("solve_seconds").asDouble())
                    + ", "
                    + Figures.count(result.get("iterations").asLong())
                    + " iterations"));
    return ours.values().iterator().next();
  }

  private static String ending(TimedProcess theirs, JsonNode ours) {
    if (!theirs.json().has("seconds")) {
      return "not finished in " + SECONDS + " s";
    }
    String time = Figures.seconds(theirs.number("seconds"));
    return theirs.json().has("objective")
        ? time
            + ", "
            + Figures.small(error(ours.get("objective").asDouble(), theirs.number("objective")))
            + " from ours"
        : "failed after " + time;
  }

  /** Writes the program for SciPy, which reads no MPS. */
  private static Path arrays(Program program) throws IOException {
    Path file = BenchmarkFiles.scratch("large.doubles");
    SparseMatrix a = program.constraintMatrix();
    double[][] arrays = {
      {a.rows(), a.columns(), a.entries()},
      program.costs(),
      program.lowerLimits(),
      program.upperLimits(),
      Arrays.stream(a.rowStarts()).asDoubleStream().toArray(),
      Arrays.stream(a.columnIndices()).asDoubleStream().toArray(),
      a.values()
    };
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (double[] array : arrays) {
        for (double value : array) {
          out.writeDouble(value);
        }
      }
    }
    return file;
  }

  private static TimedProcess peer(Object... arguments) throws IOException, InterruptedException {
    TimedProcess answer =
        TimedProcess.run(Peers.PYTHON, "bench/peers/programs.py", List.of(arguments));
    if (answer.json().has("missing")) {
      throw new MissingException(answer.json().get("missing").asText());
    }
    return answer;
  }

  private static double error(double objective, double optimum) {
    return Math.abs(objective - optimum) / Math.max(1, Math.abs(optimum));
  }
}
