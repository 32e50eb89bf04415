package org.fenchel.program.internal.simplex;

/**
 * The dual simplex method. It keeps the signs of the reduced costs right, and each iteration takes
 * a basic variable that is outside its bounds out of the basis.
 */
final class DualSimplex implements SimplexMethod {
  private final Tableau tableau;
  private final Perturbation perturbation;
  private final SteepestEdge pricing;
  private final DualRatioTest ratioTest;
  private final Degeneracy degeneracy;
  private int r;

  /** Starts from any basis, and shifts the costs that keep it from being dual feasible. */
  DualSimplex(
      Tableau tableau, Perturbation perturbation, SteepestEdge pricing, Degeneracy degeneracy) {
    this.tableau = tableau;
    this.perturbation = perturbation;
    this.pricing = pricing;
    this.degeneracy = degeneracy;
    ratioTest = new DualRatioTest(tableau);
    refresh();
  }

  @Override
  public PivotResult step() {
    if (degeneracy.takePerturbation()) {
      perturbation.perturbCosts();
    }
    r = degeneracy.needsBland() ? pricing.chooseLowest() : pricing.choose();
    if (r == Tableau.NONE) {
      return tableau.isFresh() ? PivotResult.OPTIMAL : refresh();
    }
    if (tableau.doubts(tableau.violation(tableau.basic[r]))) {
      return refresh();
    }
    // αᵣ = eᵣᵀB⁻¹[A I]
    tableau.computeRow(r);
    PivotResult step = leave(Tableau.PIVOT);
    return step == PivotResult.BLOCKED ? leave(Tableau.LAST_PIVOT) : step;
  }

  private PivotResult leave(double leastPivot) {
    double violation = tableau.violation(tableau.basic[r]);
    // q = argmin |dⱼ / αᵣⱼ|, or a later one if those before it can flip
    int q =
        degeneracy.needsBland()
            ? ratioTest.chooseLowest(violation, leastPivot)
            : ratioTest.choose(violation, leastPivot);
    if (q == Tableau.NONE) {
      return tableau.isFresh() ? PivotResult.BLOCKED : refresh();
    }
    // α_q = B⁻¹a_q
    tableau.computeColumn(q);
    if (!tableau.confirmsPivot(r, q)) {
      return tableau.isFresh() ? PivotResult.BLOCKED : refresh();
    }
    boolean degenerate = ratioTest.isDegenerate(q, Math.signum(violation));
    if (degenerate) {
      tableau.shiftCost(q, 0);
    }
    degeneracy.record(!degenerate);
    pricing.update(r, q);
    ratioTest.flipPassed();
    tableau.pivot(r, q, violation > 0 ? VariableStatus.UPPER : VariableStatus.LOWER);
    if (tableau.isWorn()) {
      refresh();
    }
    return PivotResult.MOVED;
  }

  @Override
  public void setAside() {
    perturbation.admit(tableau.basic[r]);
  }

  private PivotResult refresh() {
    tableau.refresh();
    perturbation.makeDualFeasible();
    return PivotResult.RETRY;
  }

  @Override
  public int variable() {
    return tableau.basic[r];
  }

  @Override
  public double direction() {
    return -Math.signum(tableau.violation(variable()));
  }
}
