package org.fenchel.program.internal.simplex;

import java.util.Optional;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.program.internal.FarkasCheck;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramIteration;
import org.fenchel.program.internal.ProgramResiduals;
import org.fenchel.program.internal.ResidualScales;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * The stages of a solve, one pivot to a step.
 *
 * <ol>
 *   <li>If the slack basis is not dual feasible, the dual method looks for one that is.
 *   <li>The dual method, with perturbed costs, reaches a feasible basis or a Farkas certificate.
 *   <li>The primal method, with the true costs, reaches an optimal basis or a ray.
 *   <li>The vertex is measured on the user's program. If shifted bounds or the tolerances have left
 *       too much error, another round of stages 2 and 3 follows, with tighter tolerances.
 * </ol>
 */
final class SimplexRun extends ProgramIteration {
  private enum Stage {
    PHASE_ONE,
    DUAL,
    PRIMAL,
    ENDED
  }

  /** The error aimed at whatever the tolerance, so that the last basis is an optimal one. */
  private static final double OPTIMAL = 1e-9;

  /** Below this, the scaled program's violations are those of its rounded data. */
  private static final double LEAST_TOLERANCE = 1e-15;

  private static final int MOST_ROUNDS = 8;
  private static final int POLISHING_PIVOTS = 200;
  private static final int MOST_REPAIRS = 50;

  private final ProblemData form;
  private final ResidualScales residualScales;
  private final double target;
  private final Tableau tableau;
  private final Perturbation perturbation;
  private final BasicSolution readings;
  private SteepestEdge edges;
  private SimplexMethod method;
  private Stage stage;

  /** Stays set if the deadline ends a step, which may leave the basis without factors. */
  private boolean abandoned;

  private int rounds;
  private long pivots;
  private long earlierPivots = -1;
  private long lastPivot = Long.MAX_VALUE;
  private @Nullable ProgramResiduals best;
  private @Nullable FarkasCheck proofs;
  private Optional<double[]> farkas = Optional.empty();
  private Optional<double[]> ray = Optional.empty();

  SimplexRun(VerifiedClaims claims, double tolerance) {
    super(claims);
    form = claims.form();
    residualScales = new ResidualScales(form);
    target = Math.min(tolerance, OPTIMAL);
    tableau = new Tableau(new ComputationalForm(form, SimplexScaling.of(form)));
    perturbation = new Perturbation(tableau);
    readings = new BasicSolution(tableau, form.constant());
    edges = new SteepestEdge(tableau);
    WorkingBounds.NEAR.impose(tableau);
    tableau.refresh();
    perturbation.perturbCosts();
    stage = needsPhaseOne() ? Stage.PHASE_ONE : Stage.DUAL;
    method = dualMethod(stage == Stage.PHASE_ONE ? WorkingBounds.PHASE_ONE : WorkingBounds.NEAR);
  }

  private boolean needsPhaseOne() {
    for (int j = 0; j < tableau.d.length; j++) {
      if (tableau.descent(j) > tableau.dualTolerance
          && Double.isInfinite(tableau.upper[j] - tableau.lower[j])) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void step() {
    abandoned = true;
    pivot();
    abandoned = false;
  }

  private void pivot() {
    while (stage != Stage.ENDED) {
      Deadline.poll(tableau.d.length);
      PivotResult step = method.step();
      if (step == PivotResult.OPTIMAL) {
        nextStage();
      } else if (step == PivotResult.BLOCKED && !prove()) {
        method.setAside();
      } else if (step == PivotResult.BLOCKED || isHopeless()) {
        stage = Stage.ENDED;
      } else if (step == PivotResult.MOVED) {
        pivots++;
        return;
      }
    }
  }

  private boolean isHopeless() {
    return pivots >= lastPivot || tableau.repairs() > MOST_REPAIRS;
  }

  private void nextStage() {
    if (stage == Stage.PHASE_ONE) {
      stage = Stage.DUAL;
      method = dualMethod(WorkingBounds.NEAR);
    } else if (stage == Stage.DUAL) {
      stage = Stage.PRIMAL;
      tableau.restore();
      Degeneracy degeneracy = Degeneracy.forRows(form.rows());
      method = new PrimalSimplex(tableau, perturbation, new Devex(tableau), degeneracy);
    } else if (needsAnotherRound()) {
      stage = Stage.DUAL;
      edges = new SteepestEdge(tableau);
      method = dualMethod(WorkingBounds.TRUE);
    } else {
      stage = Stage.ENDED;
    }
  }

  private SimplexMethod dualMethod(WorkingBounds bounds) {
    bounds.impose(tableau);
    return new DualSimplex(tableau, perturbation, edges, Degeneracy.forRows(form.rows()));
  }

  /** Keeps the vertex if it is the best so far, and sets the tolerances below what it violates. */
  private boolean needsAnotherRound() {
    tableau.restore();
    tableau.refresh();
    ProgramResiduals vertex =
        new ProgramResiduals(form, residualScales, target).of(readings.primal(), readings.dual());
    if (best == null || vertex.error() < best.error()) {
      best = vertex;
    }
    double violation = tableau.largestViolation();
    double descent = tableau.largestDescent();
    if (vertex.error() <= target
        || Math.max(violation, descent) <= LEAST_TOLERANCE
        || pivots == earlierPivots
        || ++rounds == MOST_ROUNDS) {
      return false;
    }
    earlierPivots = pivots;
    tableau.primalTolerance = tightened(tableau.primalTolerance, violation);
    tableau.dualTolerance = tightened(tableau.dualTolerance, descent);
    // Near the rounding error, pivots may undo each other without seeming degenerate.
    boolean polishing = Math.max(violation, descent) < Tableau.DRIFT;
    lastPivot = polishing ? pivots + POLISHING_PIVOTS : Long.MAX_VALUE;
    return true;
  }

  private static double tightened(double tolerance, double worst) {
    return worst > LEAST_TOLERANCE
        ? Math.max(LEAST_TOLERANCE, Math.min(tolerance, worst) / 100)
        : tolerance;
  }

  /** Returns whether the step that found no pivot gives a proof that passes its check. */
  private boolean prove() {
    if (proofs == null) {
      proofs = new FarkasCheck(form);
    }
    if (stage == Stage.PRIMAL) {
      double[] candidate = readings.ray(method.variable(), method.direction());
      ray = proofs.ray(candidate).isPresent() ? Optional.of(candidate) : ray;
    } else {
      double[] candidate = readings.farkas(method.variable(), method.direction());
      farkas = proofs.farkas(candidate).isPresent() ? Optional.of(candidate) : farkas;
    }
    return ray.isPresent() || farkas.isPresent();
  }

  /** The steps left over after the last pivot are counted too, so they stay a small share. */
  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return (int) Math.min(100, 1 + stepsTaken / 64);
  }

  @Override
  public double[] primal() {
    if (abandoned) {
      return best == null ? readings.working() : best.x();
    }
    return best == null || ray.isPresent() ? readings.primal() : best.x();
  }

  @Override
  public double[] dual() {
    if (best != null) {
      return best.y();
    }
    return abandoned ? new double[form.rows()] : readings.dual();
  }

  @Override
  protected Optional<Measurement> estimate() {
    return stage == Stage.ENDED || abandoned ? Optional.empty() : Optional.of(readings.progress());
  }

  @Override
  protected Optional<double[]> farkas() {
    return farkas;
  }

  @Override
  protected Optional<double[]> ray() {
    return ray;
  }

  @Override
  protected Optional<StopReason> reasonToGiveUp() {
    return stage == Stage.ENDED
        ? Optional.of(new StopReason("pivots that would help", 0, 1))
        : Optional.empty();
  }
}
