package org.fenchel.program.internal.simplex;

/**
 * The primal simplex method. It keeps the variables within their bounds, and each iteration moves
 * along an edge on which the objective falls. At the optimum it goes on to bring in the free
 * variables that are still nonbasic, since a vertex has none.
 */
final class PrimalSimplex implements SimplexMethod {
  /** A step that gains nothing is not worth a smaller pivot than this. */
  private static final double IDLE_PIVOT = 1e-7;

  private final Tableau tableau;
  private final Perturbation perturbation;
  private final Devex pricing;
  private final PrimalRatioTest ratioTest;
  private final Degeneracy degeneracy;
  private int q;
  private double sign;
  private int nextFree;

  /** Starts from any basis, and shifts the bounds that keep it from being feasible. */
  PrimalSimplex(Tableau tableau, Perturbation perturbation, Devex pricing, Degeneracy degeneracy) {
    this.tableau = tableau;
    this.perturbation = perturbation;
    this.pricing = pricing;
    this.degeneracy = degeneracy;
    ratioTest = new PrimalRatioTest(tableau);
    refresh();
  }

  @Override
  public PivotResult step() {
    if (degeneracy.takePerturbation()) {
      perturbation.perturbBounds();
    }
    q = degeneracy.needsBland() ? pricing.chooseLowest() : pricing.choose();
    if (q == Tableau.NONE) {
      return enterFreeVariable();
    }
    if (tableau.doubts(tableau.d[q])) {
      return refresh();
    }
    sign = -Math.signum(tableau.d[q]);
    // α_q = B⁻¹a_q
    tableau.computeColumn(q);
    PivotResult step = enter(Tableau.PIVOT);
    return step == PivotResult.BLOCKED ? enter(Tableau.LAST_PIVOT) : step;
  }

  private PivotResult enter(double leastPivot) {
    // r = argmin roomᵢ / |αᵢ_q|
    int r =
        degeneracy.needsBland()
            ? ratioTest.chooseLowest(sign, leastPivot)
            : ratioTest.choose(sign, leastPivot);
    double step = ratioTest.step(r, sign);
    if (Math.min(step, ownRoom(sign)) == Double.POSITIVE_INFINITY) {
      return tableau.isFresh() ? PivotResult.BLOCKED : refresh();
    }
    if (ownRoom(sign) <= step) {
      tableau.moveBasics(sign * ownRoom(sign), tableau.column);
      tableau.put(q, sign > 0 ? VariableStatus.UPPER : VariableStatus.LOWER);
      degeneracy.record(true);
      return PivotResult.MOVED;
    }
    // αᵣ = eᵣᵀB⁻¹[A I]
    tableau.computeRow(r);
    if (!tableau.confirmsPivot(r, q)) {
      return tableau.isFresh() ? PivotResult.BLOCKED : refresh();
    }
    if (ratioTest.room(r, sign) < 0) {
      perturbation.moveBoundToValue(tableau.basic[r]);
    }
    degeneracy.record(step > 0);
    pricing.update(r, q);
    tableau.pivot(r, q, ratioTest.bound(r, sign));
    if (tableau.isWorn()) {
      refresh();
    }
    return PivotResult.MOVED;
  }

  /** Moves the next such variable the shorter way. One that nothing stops lies on a whole line. */
  private PivotResult enterFreeVariable() {
    for (; nextFree < tableau.places.length; nextFree++) {
      if (tableau.places[nextFree] == VariableStatus.ZERO) {
        q = nextFree;
        tableau.computeColumn(q);
        double up = Math.min(ownRoom(1), ratioTest.step(ratioTest.choose(1, IDLE_PIVOT), 1));
        double down = Math.min(ownRoom(-1), ratioTest.step(ratioTest.choose(-1, IDLE_PIVOT), -1));
        if (Double.isFinite(Math.min(up, down))) {
          sign = up <= down ? 1 : -1;
          return enter(IDLE_PIVOT);
        }
      }
    }
    return tableau.isFresh() ? PivotResult.OPTIMAL : refresh();
  }

  private double ownRoom(double way) {
    return way > 0 ? tableau.upper[q] - tableau.x[q] : tableau.x[q] - tableau.lower[q];
  }

  @Override
  public void setAside() {
    tableau.shiftCost(q, 0);
    nextFree += q == nextFree ? 1 : 0;
  }

  private PivotResult refresh() {
    tableau.refresh();
    perturbation.makePrimalFeasible();
    return PivotResult.RETRY;
  }

  @Override
  public int variable() {
    return q;
  }

  @Override
  public double direction() {
    return sign;
  }
}
