package org.fenchel.svm;

import java.util.ArrayList;
import java.util.List;

/** The scores of cross-validation over a grid of {@code C} and {@code γ}. Immutable. */
public final class Tuning {
  private final List<Cell> cells;
  private final Cell best;

  /** One point of the grid. A parameter that the machine lacks has the value it was posed with. */
  public record Cell(double cost, double gamma, Scores scores) {}

  Tuning(SvmType type, double[] costs, double[] gammas, List<List<Validation>> byGamma) {
    List<Cell> all = new ArrayList<>();
    for (int c = 0; c < costs.length; c++) {
      for (int g = 0; g < byGamma.size(); g++) {
        all.add(new Cell(costs[c], gammas[g], byGamma.get(g).get(c).scores()));
      }
    }
    cells = List.copyOf(all);
    Cell leader = cells.get(0);
    for (Cell cell : cells) {
      boolean better =
          type.isRegression()
              ? cell.scores().meanSquaredError() < leader.scores().meanSquaredError()
              : cell.scores().correct() > leader.scores().correct();
      leader = better ? cell : leader;
    }
    best = leader;
  }

  /** Returns the grid by ascending {@code C}, and within that by ascending {@code γ}. */
  public List<Cell> cells() {
    return cells;
  }

  /** Returns the highest accuracy or the lowest squared error, and of equals the first. */
  public Cell best() {
    return best;
  }
}
