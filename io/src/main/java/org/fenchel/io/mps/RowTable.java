package org.fenchel.io.mps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Quoted;

/** The rows of a file, the objective among them, and their right-hand sides and ranges. */
final class RowTable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final MpsLine line;
  private final NameTable names = new NameTable();
  private byte[] types = new byte[64];

  /** Each row's place among the constraints, or −1 for an N row. */
  private int[] places = new int[64];

  private int constraints;
  private int objective = -1;

  /** NaN where the file has given none. */
  private double[] sides = new double[0];

  private double[] ranges = new double[0];

  RowTable(MpsLine line) {
    this.line = line;
  }

  NameTable names() {
    return names;
  }

  void declare(MpsFields fields) throws InputException {
    int type = line.bytes()[fields.from(MpsFields.TYPE)] & ~0x20;
    if (fields.to(MpsFields.TYPE) - fields.from(MpsFields.TYPE) != 1 || "NLGE".indexOf(type) < 0) {
      throw line.error(
          fields.quoted(MpsFields.TYPE) + " is not a type of row. The types are N, L, G and E.");
    }
    if (fields.find(MpsFields.NAME, names) >= 0) {
      throw line.error("a second row is named " + fields.quoted(MpsFields.NAME) + ".");
    }
    int row = fields.addTo(names, MpsFields.NAME);
    if (row == types.length) {
      types = Arrays.copyOf(types, 2 * row);
      places = Arrays.copyOf(places, 2 * row);
    }
    types[row] = (byte) type;
    places[row] = type == 'N' ? -1 : constraints++;
  }

  /**
   * Ends the declarations. The objective is the N row of this name, or the first if it is empty.
   */
  void close(String objectiveName, Warnings warnings) throws InputException {
    for (int row = 0; row < names.size(); row++) {
      if (types[row] != 'N') {
        continue;
      }
      if (objective < 0 && (objectiveName.isEmpty() || objectiveName.equals(names.name(row)))) {
        objective = row;
      } else {
        warnings.add(
            "such rows",
            "The N row " + quoted(row) + " is left out, because another is the objective.");
      }
    }
    if (objective < 0 && !objectiveName.isEmpty()) {
      throw new InputException(
          line.file(), "OBJNAME asks for " + Quoted.of(objectiveName) + ", which is no N row.");
    }
    if (objective < 0) {
      warnings.add("objective", "There is no N row, so any feasible point is optimal.");
    }
    sides = new double[names.size()];
    Arrays.fill(sides, Double.NaN);
    ranges = sides.clone();
  }

  int find(MpsFields fields, int key) throws InputException {
    int row = fields.find(key, names);
    if (row < 0) {
      throw line.error("the row " + fields.quoted(key) + " is not declared under ROWS.");
    }
    return row;
  }

  String quoted(int row) {
    return Quoted.of(names.name(row));
  }

  int objective() {
    return objective;
  }

  int place(int row) {
    return places[row];
  }

  void setSide(int row, double value) throws InputException {
    set(sides, row, value, "right-hand side");
    boolean lifts = value > 0 ? types[row] == 'L' : types[row] == 'G';
    if (Double.isInfinite(value) && !lifts && (types[row] != 'N' || row == objective)) {
      throw line.error(
          "the "
              + (char) types[row]
              + " row "
              + quoted(row)
              + " cannot have this infinite right-hand side.");
    }
  }

  void setRange(int row, double value, Warnings warnings) throws InputException {
    set(ranges, row, value, "range");
    if (types[row] == 'N') {
      warnings.add("such ranges", "The range of the N row " + quoted(row) + " is left out.");
    }
  }

  private void set(double[] values, int row, double value, String what) throws InputException {
    if (!Double.isNaN(values[row]) && values[row] != value) {
      throw line.error("the row " + quoted(row) + " has another " + what + " already.");
    }
    values[row] = value;
    if (Double.isInfinite(sides[row]) && Double.isFinite(ranges[row])) {
      throw line.error("the row " + quoted(row) + " has a range from an infinite right-hand side.");
    }
  }

  /** The objective's row reads {@code cᵀx − rhs}. */
  double constant() {
    return objective < 0 ? 0 : 0 - side(objective);
  }

  private double side(int row) {
    return Double.isNaN(sides[row]) ? 0 : sides[row];
  }

  int constraints() {
    return constraints;
  }

  /** Returns the constraints' lower limits for the direction −1, and their upper limits for 1. */
  double[] limits(int direction) {
    double[] limits = new double[constraints];
    for (int row = 0; row < names.size(); row++) {
      if (places[row] >= 0) {
        double reach = reach(row, direction);
        limits[places[row]] =
            reach == INFINITY ? direction * INFINITY : side(row) + direction * reach;
      }
    }
    return limits;
  }

  /** Returns how far a row may be from its right-hand side in a direction. */
  private double reach(int row, int direction) {
    double range = ranges[row];
    if (types[row] == 'E') {
      return direction * range > 0 ? Math.abs(range) : 0;
    }
    boolean open = types[row] == (direction > 0 ? 'G' : 'L');
    return !open ? 0 : Double.isNaN(range) ? INFINITY : Math.abs(range);
  }

  List<String> constraintNames() {
    List<String> kept = new ArrayList<>(constraints);
    for (int row = 0; row < names.size(); row++) {
      if (places[row] >= 0) {
        kept.add(names.name(row));
      }
    }
    return kept;
  }
}
