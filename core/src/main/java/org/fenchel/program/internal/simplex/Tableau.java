package org.fenchel.program.internal.simplex;

import java.util.Arrays;

/**
 * The state that the primal and the dual method share: a basis, its values {@code x} and reduced
 * costs {@code d}, and one row and one column of {@code B⁻¹[A I]} at a time. Its costs and bounds
 * are working copies, which the methods shift and perturb.
 */
final class Tableau {
  static final int NONE = -1;

  /** Entries of the tableau up to this size are rounding error. */
  static final double NOISE = 1e-14;

  /** The least pivot, unless there is no other way on. */
  static final double PIVOT = 1e-9;

  /** The least pivot of all. */
  static final double LAST_PIVOT = 1e-11;

  /** A smaller pivot than this is believed only if the factors are fresh. */
  private static final double SMALL_PIVOT = 1e-6;

  /** How far the updates may take a value from what fresh factors would give. */
  static final double DRIFT = 1e-10;

  final ComputationalForm form;
  final Basis basis;
  final int[] basic;
  final VariableStatus[] places;
  final double[] cost;
  final double[] lower;
  final double[] upper;
  final double[] x;
  final double[] d;

  /** {@code ρ = B⁻ᵀeᵣ}. */
  final double[] rho;

  /** The pivot row {@code ρᵀ[A I]}, by variable. */
  final double[] row;

  /** The first {@link #rowSize} are the variables in the pivot row that are able to enter. */
  final int[] rowVariables;

  /** The pivot column {@code B⁻¹a_q}, by position. */
  final double[] column;

  int rowSize;
  double primalTolerance = 1e-7;
  double dualTolerance = 1e-7;

  private final RowProduct product;
  private final double[] y;
  private boolean fresh;
  private boolean corrupted;
  private int repairs;

  /** Starts from the slack basis, with the other variables at zero until they are placed. */
  Tableau(ComputationalForm form) {
    this.form = form;
    basis = new Basis(form);
    basic = basis.variables;
    places = new VariableStatus[form.variables];
    Arrays.fill(places, 0, form.structurals, VariableStatus.ZERO);
    Arrays.fill(places, form.structurals, form.variables, VariableStatus.BASIC);
    cost = form.cost.clone();
    lower = form.lower.clone();
    upper = form.upper.clone();
    x = new double[form.variables];
    d = new double[form.variables];
    product = new RowProduct(form);
    row = product.values;
    rowVariables = new int[form.variables];
    rho = new double[form.rows];
    column = new double[form.rows];
    y = new double[form.rows];
  }

  /** Returns by how much a variable is above its upper bound, or if negative below its lower. */
  double violation(int j) {
    return x[j] > upper[j] ? x[j] - upper[j] : x[j] < lower[j] ? x[j] - lower[j] : 0;
  }

  /** Returns how fast the objective falls as a nonbasic variable moves the way that it may. */
  double descent(int j) {
    VariableStatus place = places[j];
    if (place == VariableStatus.BASIC || lower[j] == upper[j]) {
      return 0;
    }
    return place == VariableStatus.LOWER
        ? -d[j]
        : place == VariableStatus.UPPER ? d[j] : Math.abs(d[j]);
  }

  double largestViolation() {
    double largest = 0;
    for (int j : basic) {
      largest = Math.max(largest, Math.abs(violation(j)));
    }
    return largest;
  }

  double largestDescent() {
    double largest = 0;
    for (int j = 0; j < d.length; j++) {
      largest = Math.max(largest, descent(j));
    }
    return largest;
  }

  /** Makes a variable nonbasic at this place. The basic variables do not follow by themselves. */
  void put(int j, VariableStatus place) {
    places[j] = place;
    x[j] = place == VariableStatus.LOWER ? lower[j] : place == VariableStatus.UPPER ? upper[j] : 0;
  }

  /** Puts a variable on the bound that is nearest to a value, if it has one. */
  void putNear(int j, double value) {
    boolean free = Double.isInfinite(lower[j]) && Double.isInfinite(upper[j]);
    put(
        j,
        free
            ? VariableStatus.ZERO
            : value - lower[j] <= upper[j] - value ? VariableStatus.LOWER : VariableStatus.UPPER);
  }

  /** Sends a nonbasic variable to its other bound. */
  void flip(int j) {
    put(j, places[j] == VariableStatus.LOWER ? VariableStatus.UPPER : VariableStatus.LOWER);
  }

  /** Changes a nonbasic variable's cost so that it has this reduced cost. */
  void shiftCost(int j, double reducedCost) {
    cost[j] += reducedCost - d[j];
    d[j] = reducedCost;
  }

  /** Takes back every shift and perturbation. A {@link #refresh} must follow. */
  void restore() {
    System.arraycopy(form.cost, 0, cost, 0, cost.length);
    WorkingBounds.TRUE.impose(this);
  }

  /** Computes row {@code r} of the tableau. */
  void computeRow(int r) {
    Arrays.fill(rho, 0);
    rho[r] = 1;
    basis.factors.solveTransposed(rho, NOISE);
    product.multiply(rho);
    int size = 0;
    for (int k = 0; k < product.size(); k++) {
      int j = product.variable(k);
      if (places[j] != VariableStatus.BASIC && lower[j] != upper[j]) {
        rowVariables[size++] = j;
      }
    }
    rowSize = size;
  }

  /** Computes column {@code q} of the tableau. */
  void computeColumn(int q) {
    Arrays.fill(column, 0);
    form.addColumn(q, 1, column);
    basis.factors.solveEntering(column, NOISE);
  }

  /** Returns whether the row and the column agree on the pivot well enough to use it. */
  boolean confirmsPivot(int r, int q) {
    double size = Math.abs(column[r]);
    double error = Math.abs(column[r] - row[q]);
    return fresh ? error < 1e-3 * size : size > SMALL_PIVOT && error < 1e-8 * size;
  }

  /** {@code x_B −= step·direction}. */
  void moveBasics(double step, double[] direction) {
    for (int i = 0; i < direction.length; i++) {
      if (direction[i] != 0) {
        x[basic[i]] -= step * direction[i];
      }
    }
    fresh = false;
  }

  /** Brings {@code q} in at position {@code r}, whose variable goes to one of its bounds. */
  void pivot(int r, int q, VariableStatus bound) {
    int p = basic[r];
    double primalStep = (x[p] - (bound == VariableStatus.LOWER ? lower[p] : upper[p])) / column[r];
    moveBasics(primalStep, column);
    x[q] += primalStep;
    double dualStep = d[q] / row[q];
    for (int k = 0; k < rowSize; k++) {
      d[rowVariables[k]] -= dualStep * row[rowVariables[k]];
    }
    d[p] = -dualStep;
    d[q] = 0;
    put(p, bound);
    places[q] = VariableStatus.BASIC;
    basic[r] = q;
    corrupted = !basis.factors.replace(r, column[r]);
  }

  /** Returns whether nothing has moved since the last factorisation. */
  boolean isFresh() {
    return fresh;
  }

  /** Returns whether a violation or a reduced cost this small may be the drift of the updates. */
  boolean doubts(double value) {
    return !fresh && Math.abs(value) < DRIFT;
  }

  /** Returns whether to {@link #refresh} before the factors are used again. */
  boolean isWorn() {
    return corrupted || basis.factors.isWorn();
  }

  /** Returns how often the basis was singular. */
  int repairs() {
    return repairs;
  }

  /** Computes the values and the reduced costs from fresh factors. */
  void refresh() {
    if (!fresh && !basis.factors.factorise(basic)) {
      adoptRepairedBasis();
    }
    fresh = true;
    corrupted = false;
    basis.complete(x, true);
    basis.price(cost, y);
    for (int j = 0; j < d.length; j++) {
      d[j] = places[j] == VariableStatus.BASIC ? 0 : form.reducedCost(j, cost[j], y);
    }
  }

  /** Slacks have replaced the dependent columns, whose variables go to their nearest bounds. */
  private void adoptRepairedBasis() {
    repairs++;
    basis.factors.beStricter();
    for (int j = 0; j < places.length; j++) {
      if (places[j] == VariableStatus.BASIC) {
        putNear(j, x[j]);
      }
    }
    for (int j : basic) {
      places[j] = VariableStatus.BASIC;
    }
  }
}
