package org.fenchel.svm.internal.train;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.fenchel.function.internal.datafit.IntervalLoss;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.DataTerm;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.WorkCounter;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Outcome;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.landmark.LandmarkNewton;
import org.fenchel.svm.internal.landmark.NystromFeatures;
import org.jspecify.annotations.Nullable;

/**
 * A decision function {@code f = Σ βₘ·K(zₘ, ·) + b} of landmarks {@code zₘ}, which minimises {@code
 * ½‖f − b‖² + ½(b − b₀)²} plus {@code C} times the squared hinge or squared ε-insensitive loss. The
 * centre {@code b₀} is the mean label of a regression, and otherwise 0.
 */
final class LandmarkFit implements DecisionFit {
  private final DecisionFitter fitter;
  private final ClassPair pair;
  private final boolean[] used;
  private final FitRole role;
  private final Workspace workspace;
  private final double[] targets;
  private final double centre;

  /** Absent if there was no time to make them. */
  private final @Nullable NystromFeatures features;

  private final double[] w;
  private final Map<Integer, Double> coefficientOfSlot = new HashMap<>();
  private @Nullable Dense margins;
  private double cost;

  LandmarkFit(
      DecisionFitter fitter,
      @Nullable NystromFeatures features,
      ClassPair pair,
      boolean[] used,
      double cost,
      FitRole role,
      Workspace workspace) {
    this.fitter = fitter;
    this.features = features;
    this.pair = pair;
    this.used = used;
    this.cost = cost;
    this.role = role;
    this.workspace = workspace;
    w = new double[features != null ? features.width() : 1];
    Formulation formulation = fitter.formulation;
    boolean regression = formulation.type().isRegression();
    centre =
        !regression
            ? 0
            : IntStream.range(0, used.length)
                .filter(slot -> used[slot])
                .mapToDouble(formulation::label)
                .average()
                .orElse(0);
    targets = new double[pair.size()];
    for (int slot = 0; slot < targets.length; slot++) {
      targets[slot] =
          regression ? formulation.label(slot) - centre : slot < pair.positives() ? 1 : -1;
    }
  }

  @Override
  public void raiseCost(double larger) {
    cost = larger;
  }

  @Override
  public void solve() {
    Formulation formulation = fitter.formulation;
    double[] costs = new double[targets.length];
    for (int slot = 0; slot < costs.length; slot++) {
      int ofClass = slot < pair.positives() ? pair.positive() : pair.negative();
      costs[slot] = used[slot] ? cost * formulation.weight(ofClass) : 0;
    }
    IntervalLoss loss =
        formulation.type().isRegression()
            ? IntervalLoss.epsilonInsensitive(formulation.tube(), true)
            : IntervalLoss.hinge(true);
    Site site = new Site(workspace.forOneTask(), Precision.F64);
    Outcome outcome = features == null ? null : run(features, loss, costs, site);
    if (outcome == null) {
      Arrays.fill(w, 0);
      coefficientOfSlot.clear();
      margins = null;
      double objective =
          new DataTerm(loss, site.wrap(targets), site.wrap(costs), DataTerm.STRIP, site)
              .valueOfConstant(0);
      Measurement origin = Measurement.of(objective, 0);
      fitter.note(origin, 1);
      outcome = fitter.driver.stopped(origin);
    }
    fitter.count(outcome, role);
  }

  /** Returns nothing if the deadline comes before the start has been measured. */
  private @Nullable Outcome run(
      NystromFeatures matrix, IntervalLoss loss, double[] costs, Site site) {
    double gap = fitter.criteria.tolerance().orElseThrow();
    boolean custom = fitter.criteria.custom();
    // It goes on for as long as the driver asks, whose gap also allows for the landmarks' rounding.
    ConvergenceState.Goal goal = new ConvergenceState.Goal(-1, -1, custom ? 0 : gap);
    ConvergenceState convergence =
        new ConvergenceState(goal, new WorkCounter(fitter.driver.deadline()));
    GlmProblem problem =
        new GlmProblem(
            matrix,
            loss,
            new GlmProblem.Targets(targets, costs, 1),
            ElasticNet.RIDGE,
            convergence,
            w,
            site);
    try (Workspace scope = workspace.scope()) {
      LandmarkNewton method = new LandmarkNewton(problem, matrix, scope);
      if (!fitter.driver.deadline().completes(0, method::start)) {
        return null;
      }
      Outcome outcome = fitter.run(method);
      margins = problem.z;
      double[] coefficients = matrix.coefficients(w);
      for (int m = 0; m < coefficients.length; m++) {
        coefficientOfSlot.put(pair.slot(matrix.points()[m]), coefficients[m]);
      }
      return outcome;
    }
  }

  @Override
  public double bias() {
    return centre + w[w.length - 1];
  }

  @Override
  public double coefficient(int slot) {
    return coefficientOfSlot.getOrDefault(slot, 0.0);
  }

  @Override
  public double decision(int slot) {
    return centre + (margins != null ? margins.get(slot) : 0);
  }
}
