package org.fenchel.io.mps;

import java.util.Arrays;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;

/** The variables of a file, with their costs, bounds and kinds. */
final class ColumnTable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int HAS_COST = 1;
  private static final int HAS_LOWER = 2;
  private static final int HAS_UPPER = 4;
  private static final int INTEGER = 8;
  private static final int SEMI_CONTINUOUS = 16;

  private final MpsLine line;
  private final boolean relax;
  private final NameTable names = new NameTable();
  private double[] costs = new double[64];
  private double[] lower = new double[64];
  private double[] upper = new double[64];
  private int[] marks = new int[64];
  private int relaxed;

  ColumnTable(MpsLine line, boolean relax) {
    this.line = line;
    this.relax = relax;
  }

  NameTable names() {
    return names;
  }

  /** Returns the column in a field, which is new unless it was seen before. */
  int declare(MpsFields fields, int field) throws InputException {
    int column = fields.find(field, names);
    if (column < 0) {
      column = fields.addTo(names, field);
      if (column == costs.length) {
        resize(2 * column);
      }
      upper[column] = INFINITY;
    }
    return column;
  }

  private void resize(int length) {
    costs = Arrays.copyOf(costs, length);
    lower = Arrays.copyOf(lower, length);
    upper = Arrays.copyOf(upper, length);
    marks = Arrays.copyOf(marks, length);
  }

  int find(MpsFields fields, int field) throws InputException {
    int column = fields.find(field, names);
    if (column < 0) {
      throw line.error("the column " + fields.quoted(field) + " is not declared under COLUMNS.");
    }
    return column;
  }

  String quoted(int column) {
    return Quoted.of(names.name(column));
  }

  void setCost(int column, double cost) throws InputException {
    if (has(column, HAS_COST)) {
      throw line.error("the column " + quoted(column) + " has a second entry in the objective.");
    }
    marks[column] |= HAS_COST;
    costs[column] = cost;
  }

  void markInteger(int column) throws InputException {
    markDiscrete(column, INTEGER);
  }

  private void markDiscrete(int column, int kind) throws InputException {
    if (!relax) {
      throw line.error(
          "the variable "
              + quoted(column)
              + (kind == INTEGER ? " is an integer" : " is semi-continuous")
              + ", and Fenchel solves continuous programs."
              + " Give MpsOptions.relax(true) to solve the continuous relaxation.");
    }
    relaxed += has(column, INTEGER | SEMI_CONTINUOUS) ? 0 : 1;
    marks[column] |= kind;
  }

  /** Applies a line of BOUNDS. A later line replaces what an earlier one said of the same side. */
  void bound(int column, BoundType type, double value) throws InputException {
    switch (type) {
      case LI, UI, BV -> markDiscrete(column, INTEGER);
      case SC, SI -> markDiscrete(column, SEMI_CONTINUOUS);
      default -> {}
    }
    switch (type) {
      case LO, LI, FX -> setLower(column, value);
      case FR, MI -> setLower(column, -INFINITY);
      case BV -> setLower(column, 0);
      default -> {}
    }
    switch (type) {
      case UP, UI, FX -> setUpper(column, value);
      case SC, SI -> setUpper(column, value == 0 ? INFINITY : value);
      case FR, PL -> setUpper(column, INFINITY);
      case BV -> setUpper(column, 1);
      default -> {}
    }
    if (lower[column] == INFINITY || upper[column] == -INFINITY) {
      throw line.error("this infinite bound leaves no value for " + quoted(column) + ".");
    }
  }

  private void setLower(int column, double value) {
    lower[column] = value;
    marks[column] |= HAS_LOWER;
  }

  private void setUpper(int column, double value) {
    upper[column] = value;
    marks[column] |= HAS_UPPER;
  }

  private boolean has(int column, int anyOf) {
    return (marks[column] & anyOf) != 0;
  }

  /** Fills in the bounds that depend on what the file did not say. */
  void close(Warnings warnings) {
    resize(names.size());
    for (int column = 0; column < costs.length; column++) {
      if (upper[column] < 0 && !has(column, HAS_LOWER)) {
        lower[column] = -INFINITY;
        warnings.add(
            "such variables with negative bounds",
            "The variable "
                + quoted(column)
                + " has a negative upper bound and no lower one, which is taken as -infinity, not 0.");
      }
      if (has(column, INTEGER) && !has(column, HAS_LOWER | HAS_UPPER)) {
        upper[column] = 1;
        warnings.add(
            "such integer variables",
            "The integer variable "
                + quoted(column)
                + " has no bounds, and is taken to lie between 0 and 1.");
      }
      if (has(column, SEMI_CONTINUOUS)) {
        lower[column] = Math.min(lower[column], 0);
        upper[column] = Math.max(upper[column], 0);
      }
    }
  }

  double[] costs() {
    return costs;
  }

  double[] lower() {
    return lower;
  }

  double[] upper() {
    return upper;
  }

  int relaxed() {
    return relaxed;
  }
}
