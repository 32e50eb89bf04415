package org.fenchel.program.internal.interior;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramRun;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;

/**
 * Mehrotra's infeasible primal-dual method (1992), with Gondzio's corrections toward the central
 * path (1996).
 */
final class PredictorCorrector implements ProgramRun {
  private static final int CORRECTIONS = 2;

  /** Steps this many times longer than the start was large may be heading along a proof. */
  private static final double SUSPECT = 1e4;

  private final InequalityForm form;
  private final KktConditions conditions;
  private final ProgressMonitor progress;
  private final Iterate at;
  private final Dense change;
  private final Dense products;
  private final Dense scratch;
  private final double[] buffer;
  private final double[] x;
  private final double[] y;
  private Iterate direction;
  private Iterate trial;

  private record Steps(double primal, double dual) {}

  PredictorCorrector(ProblemData program, SymbolicAnalysis analysis, Workspace workspace) {
    Site site = new Site(workspace, Precision.F64);
    form = analysis.form();
    conditions = new KktConditions(analysis, site);
    at = Iterate.zeros(site, form);
    direction = Iterate.zeros(site, form);
    trial = Iterate.zeros(site, form);
    change = site.zeros(form.h.length);
    products = site.zeros(form.h.length);
    scratch = site.zeros(form.h.length);
    buffer = new double[Math.max(form.c.length, form.b.length)];
    x = new double[program.columns()];
    y = new double[program.rows()];
    progress = new ProgressMonitor(form, conditions, site, at);
  }

  @Override
  public void step() {
    if (progress.hasEnded()) {
      return;
    }
    double mu = at.mu();
    double target;
    conditions.system.relax();
    do {
      conditions.linearise(at, progress.sizes());
      // Predict: aim at s∘z = 0.
      change.multiply(at.s(), at.z());
      change.scale(-1, change);
      conditions.step(at, change, direction);
      // σ = (μ after that step / μ)³
      productsAfter(longestSteps(direction));
      target = mu == 0 ? 0 : mu * Math.min(1, Math.pow(products.sum() / change.length() / mu, 3));
      // Correct: aim at s∘z = σμ, allowing for the prediction's second-order term.
      scratch.multiply(direction.s(), direction.z());
      change.combine(1, change, -1, scratch);
      Elementwise.affine(1, change, target, change);
      conditions.step(at, change, direction);
    } while (conditions.system.stiffenIfInaccurate());
    Steps steps = recentre(longestSteps(direction), target);
    // Stop short of the boundary, by less as the target nears zero.
    double share = Math.max(0.99, Math.min(0.999, 1 - (mu == 0 ? 0 : target / mu)));
    at.move(share * steps.primal, share * steps.dual, direction);
    progress.review();
  }

  /** Pulls in the products that would stray from the target on a longer step, while that helps. */
  private Steps recentre(Steps first, double target) {
    Steps steps = first;
    for (int k = 0; k < CORRECTIONS && Math.min(steps.primal, steps.dual) < 0.9; k++) {
      productsAfter(
          new Steps(Math.min(1, 1.5 * steps.primal + 0.2), Math.min(1, 1.5 * steps.dual + 0.2)));
      ProximalMaps.clamp(products, 0.1 * target, 10 * target, scratch);
      scratch.combine(1, scratch, -1, products);
      ProximalMaps.clamp(scratch, -10 * target, Double.POSITIVE_INFINITY, scratch);
      change.combine(1, change, 1, scratch);
      conditions.step(at, change, trial);
      Steps longer = longestSteps(trial);
      if (!(longer.primal + longer.dual >= 1.01 * (steps.primal + steps.dual))
          || !conditions.system.wasAccurate()) {
        break;
      }
      Iterate former = direction;
      direction = trial;
      trial = former;
      steps = longer;
    }
    return steps;
  }

  private void productsAfter(Steps steps) {
    products.combine(1, at.s(), steps.primal, direction.s());
    scratch.combine(1, at.z(), steps.dual, direction.z());
    products.multiply(products, scratch);
  }

  /** With a quadratic term the dual equation holds both kinds of variable, so they step alike. */
  private Steps longestSteps(Iterate d) {
    double primal = longestStep(at.s(), d.s());
    double dual = longestStep(at.z(), d.z());
    return form.q.entries() == 0
        ? new Steps(primal, dual)
        : new Steps(Math.min(primal, dual), Math.min(primal, dual));
  }

  /** Returns the largest {@code α ≤ 1} with {@code value + α·d ≥ 0}. */
  private double longestStep(Dense value, Dense d) {
    scratch.divide(d, value);
    scratch.scale(-1, scratch);
    return 1 / Math.max(1, Elementwise.max(scratch));
  }

  @Override
  public double[] primal() {
    at.v().read(buffer);
    return form.primal(buffer, false, x);
  }

  @Override
  public double[] dual() {
    at.y().read(buffer);
    return form.dual(buffer, y);
  }

  @Override
  public boolean clearDualResidual() {
    conditions.clearDualResidual(at, progress.sizes(), direction);
    at.u().all().combine(1, at.u().all(), 1, direction.u().all());
    return true;
  }

  @Override
  public Optional<double[]> farkas() {
    if (!(direction.y().normInfinity() > SUSPECT * progress.sizes().dual())) {
      return Optional.empty();
    }
    direction.y().read(buffer);
    return Optional.of(form.dual(buffer, y));
  }

  @Override
  public Optional<double[]> ray() {
    if (!(direction.v().normInfinity() > SUSPECT * progress.sizes().primal())) {
      return Optional.empty();
    }
    direction.v().read(buffer);
    return Optional.of(form.primal(buffer, true, x));
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return progress.stall();
  }
}
