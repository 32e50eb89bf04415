package org.fenchel.cli.internal.learn;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fenchel.cli.internal.Numbers;
import org.fenchel.cli.internal.Report;
import org.fenchel.cli.internal.plot.HeatMapPanel;
import org.fenchel.cli.internal.plot.Panel;
import org.fenchel.io.internal.PrintfNumbers;
import org.fenchel.svm.SvmType;
import org.fenchel.svm.Tuning;
import org.jspecify.annotations.Nullable;

/** A grid of scores, as JSON, as a table and as a heat map. */
final class GridReport {
  private static final int CELL_WIDTH = 11;

  private final Tuning tuning;
  private final SvmType type;
  private final boolean hasGamma;
  private final double[] costs;
  private final double[] gammas;
  private final double[][] scores;

  GridReport(Tuning tuning, SvmType type, boolean hasGamma) {
    this.tuning = tuning;
    this.type = type;
    this.hasGamma = hasGamma;
    List<Tuning.Cell> cells = tuning.cells();
    int width = 1;
    while (width < cells.size() && cells.get(width).cost() == cells.get(0).cost()) {
      width++;
    }
    costs = new double[cells.size() / width];
    gammas = new double[width];
    scores = new double[costs.length][width];
    for (int i = 0; i < cells.size(); i++) {
      costs[i / width] = cells.get(i).cost();
      gammas[i % width] = hasGamma ? cells.get(i).gamma() : Double.NaN;
      scores[i / width][i % width] = score(cells.get(i));
    }
  }

  private double score(Tuning.Cell cell) {
    return type.isRegression() ? cell.scores().meanSquaredError() : 100 * cell.scores().accuracy();
  }

  private String scoreName() {
    return type.isRegression() ? "mean squared error" : "accuracy (%)";
  }

  Panel heatMap() {
    return new HeatMapPanel(costs, gammas, scores, scoreName(), !type.isRegression());
  }

  Report addTable(Report report) {
    StringBuilder header = cell(new StringBuilder(), hasGamma ? "C \\ gamma" : "C");
    for (double gamma : gammas) {
      cell(header, hasGamma ? Numbers.brief(gamma, 4) : "");
    }
    report.line("").line("Cross-validated " + scoreName() + ":").line(header.toString());
    for (int c = 0; c < costs.length; c++) {
      StringBuilder line =
          cell(new StringBuilder(), type.hasCost() ? Numbers.brief(costs[c], 6) : "");
      for (double score : scores[c]) {
        cell(line, Numbers.brief(score, 4));
      }
      report.line(line.toString());
    }
    return report.line("");
  }

  private static StringBuilder cell(StringBuilder line, String text) {
    return line.append(" ".repeat(Math.max(1, CELL_WIDTH - text.length()))).append(text);
  }

  /** Adds the grid and its best cell, with that cell's flags ready to be pasted. */
  Report addBest(Report report) {
    List<Map<String, @Nullable Object>> grid = new ArrayList<>();
    for (Tuning.Cell cell : tuning.cells()) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      fields.put("c", type.hasCost() ? cell.cost() : null);
      fields.put("gamma", hasGamma ? cell.gamma() : null);
      fields.put(
          type.isRegression() ? "mse" : "accuracy",
          type.isRegression() ? cell.scores().meanSquaredError() : cell.scores().accuracy());
      grid.add(fields);
    }
    Tuning.Cell best = tuning.best();
    report
        .field("c", type.hasCost() ? best.cost() : null)
        .field("gamma", hasGamma ? best.gamma() : null)
        .line(
            "Best:"
                + (type.hasCost() ? " -c " + PrintfNumbers.general(best.cost(), 12) : "")
                + (hasGamma ? " -g " + PrintfNumbers.general(best.gamma(), 12) : ""));
    return ScoreReport.crossValidation(report, best.scores(), type.isRegression())
        .field("grid", grid);
  }
}
