package org.fenchel.glm.internal.dual;

import java.util.Arrays;
import java.util.List;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.function.internal.datafit.IntervalLoss;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.glm.internal.GlmSolver;
import org.fenchel.glm.internal.Shuffler;
import org.fenchel.glm.internal.newton.SparsePasses;
import org.fenchel.glm.internal.newton.TruncatedNewton;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.jspecify.annotations.Nullable;

/**
 * Dual coordinate descent for an ℓ2 penalty (Hsieh and others, 2008; Ho and Lin, 2012; Yu, Huang
 * and Lin, 2011). It is sequential by nature, and runs on the host.
 *
 * <p>A step is a number of sweeps in random order over the points that are not settled at a bound,
 * and then one pass over all points that measures the result and chooses the next such set. Where
 * that crawls, Newton's method takes over.
 */
public final class DualCoordinateDescent implements GlmSolver {
  /** The work of a step, in passes over all points. */
  private static final int PASSES_PER_STEP = 16;

  private static final int POLISHING_PASSES = 2;

  private static final int STEPS_BEFORE_NEWTON = 12;

  /** A gap still this wide after two steps is a crawl, on which LIBLINEAR ends far off as well. */
  private static final double SLOW_GAP = 0.05;

  private static final double SLOW_TOLERANCE_FACTOR = 5;

  /** Sweeps aim this far below the tolerance, so that the measurement seldom fails. */
  private static final double MARGIN = 0.5;

  /**
   * An absolute loss pays for a violation in proportion, not by its square, so it must be smaller.
   */
  private static final double HINGE_SAFETY_FACTOR = 3;

  private static final double TUBE_SAFETY_FACTOR = 2;

  /** Logistic multipliers start at this logit, which is as good as at zero. */
  private static final double FIRST_LOGIT = -40;

  private final GlmProblem problem;

  /** The loss, unless it is the logistic one. */
  private final @Nullable IntervalLoss interval;

  private final double[] y;
  private final double[] cost;
  private final SparseRows rows;
  private final double[] squaredNorms;
  private final double[] w;
  private final double[] beta;
  private final double[] logits;
  private final int[] active;
  private final Shuffler shuffler = new Shuffler();
  private int activeCount;
  private int steps;
  private long work;

  /** The largest violation and their sum, in the present sweep. */
  private double largest;

  private double total;
  private double firstTotal;

  /** Takes a problem whose loss is an {@link IntervalLoss} or the logistic one. */
  public DualCoordinateDescent(GlmProblem problem, DesignMatrix design) {
    this.problem = problem;
    interval = problem.loss.datafit instanceof IntervalLoss loss ? loss : null;
    y = problem.loss.y.doubles();
    cost = problem.loss.costs().doubles();
    rows = design.rows();
    squaredNorms = design.squaredNorms();
    w = problem.w.doubles();
    beta = problem.beta.doubles();
    logits = new double[interval == null ? beta.length : 0];
    Arrays.fill(logits, FIRST_LOGIT);
    active = new int[beta.length];
  }

  @Override
  public List<ConvergenceState> convergences() {
    return List.of(problem.convergence);
  }

  @Override
  public void leaveAtOrigin() {
    problem.leaveAtOrigin();
  }

  @Override
  public String name() {
    return "dual-coordinate-descent";
  }

  @Override
  public void start() {
    report();
    problem.convergence.spend(8L * beta.length);
  }

  @Override
  public GlmSolver successor() {
    ConvergenceState convergence = problem.convergence;
    boolean slow = steps >= 2 && convergence.bound() < (1 - SLOW_GAP) * convergence.objective();
    if (!convergence.needsSteps() || (steps < STEPS_BEFORE_NEWTON && !slow)) {
      return this;
    }
    double gapFactor = TruncatedNewton.gapFactor(isSmooth()) / (slow ? SLOW_TOLERANCE_FACTOR : 1);
    GlmSolver newton =
        new TruncatedNewton(List.of(problem), new SparsePasses(rows), gapFactor, new Workers(1));
    newton.start();
    return newton;
  }

  @Override
  public void step() {
    if (!problem.convergence.needsSteps()) {
      return;
    }
    steps++;
    descend(PASSES_PER_STEP);
  }

  @Override
  public void polish() {
    if (problem.convergence.gap() > ResidualAndGapRule.LIMIT) {
      descend(POLISHING_PASSES);
    }
  }

  private void descend(int passes) {
    work = 0;
    boolean inTime;
    double slack = Double.POSITIVE_INFINITY;
    do {
      long before = work;
      sweep(slack);
      inTime = problem.convergence.spend(2 * (work - before));
      slack = largest;
      firstTotal = firstTotal == 0 ? total : firstTotal;
    } while (residual() > MARGIN * problem.convergence.targetResidual()
        && work < passes * rows.work()
        && inTime);
    problem.convergence.spend(2 * rows.work());
    // The updates of w have rounding errors, and a bound needs the w of these very multipliers.
    rows.transposeTimes(beta, w);
    rows.times(w, problem.z.doubles());
    report();
  }

  /** Visits the active points, and drops those that a bound holds by more than the slack. */
  private void sweep(double slack) {
    shuffler.shuffle(active, activeCount);
    largest = 0;
    total = 0;
    int kept = 0;
    for (int position = 0; position < activeCount; position++) {
      int i = active[position];
      double z = rows.dot(i, w);
      double violation = violation(i, z);
      work += rows.work(i);
      if (violation >= -slack) {
        active[kept++] = i;
      }
      if (violation > 0) {
        note(violation);
        double next = interval == null ? bestLogistic(i, z) : best(interval, i, z);
        rows.add(i, next - beta[i], w);
        beta[i] = next;
      }
    }
    activeCount = kept;
  }

  private void note(double violation) {
    largest = violation > largest ? violation : largest;
    total += violation;
  }

  /** Returns the steepest slope at which the dual rises along βᵢ. It is negative at a bound. */
  private double violation(int i, double z) {
    if (interval == null) {
      return Math.abs(logits[i] + y[i] * z);
    }
    double b = beta[i];
    double up = interval.lowestFree(y[i]) - z;
    double down = z - interval.highestFree(y[i]);
    if (b == 0) {
      return up > down ? up : down;
    }
    double outward = b > 0 ? up : down;
    if (interval.squared()) {
      return Math.abs(outward - Math.abs(b) / (2 * cost[i]));
    }
    return Math.abs(b) == cost[i] ? -outward : Math.abs(outward);
  }

  /** Returns the βᵢ that maximises the dual. */
  private double best(IntervalLoss loss, int i, double z) {
    double c = cost[i];
    double q = squaredNorms[i];
    double rest = z - q * beta[i];
    double low = loss.lowestFree(y[i]);
    double high = loss.highestFree(y[i]);
    double shortfall = rest < low ? low - rest : rest > high ? high - rest : 0;
    if (loss.squared()) {
      return shortfall / (q + 1 / (2 * c));
    }
    if (shortfall == 0) {
      return 0;
    }
    return Math.abs(shortfall) >= q * c ? Math.copySign(c, shortfall) : shortfall / q;
  }

  private boolean isSmooth() {
    return interval == null || interval.squared();
  }

  /**
   * With {@code |β| = c·σ(θ)}, the best θ is the root of {@code θ + yz + q·(c·σ(θ) − |β|)}, which
   * lies between the present one and {@code −yz}. Newton's method gets near it within that bracket.
   */
  private double bestLogistic(int i, double z) {
    double c = cost[i];
    double q = squaredNorms[i];
    double m = y[i] * z;
    double old = Math.abs(beta[i]);
    double size = old;
    double theta = logits[i];
    double lower = Math.min(theta, -m);
    double upper = Math.max(theta, -m);
    double value = theta + m;
    double enough = 0.1 * Math.min(1, Math.abs(value));
    for (int round = 0; round < 40 && Math.abs(value) > enough; round++) {
      double next = theta - value / (1 + q * size * (1 - size / c));
      boolean inside = round == 0 || (next > lower && next < upper);
      theta = inside ? next : (lower + upper) / 2;
      size = c / (1 + Math.exp(-theta));
      value = theta + m + q * (size - old);
      if (value > 0) {
        upper = theta;
      } else {
        lower = theta;
      }
    }
    logits[i] = theta;
    return y[i] * size;
  }

  /**
   * LIBLINEAR's measure. For a hinge that is the spread of the slopes, at most twice the largest.
   */
  private double residual() {
    boolean regression = !problem.loss.datafit.isClassification();
    double safetyFactor = isSmooth() ? 1 : regression ? TUBE_SAFETY_FACTOR : HINGE_SAFETY_FACTOR;
    if (regression) {
      return total == 0 ? 0 : safetyFactor * (firstTotal == 0 ? 1 : total / firstTotal);
    }
    return safetyFactor * (interval == null ? largest : 2 * largest);
  }

  private void report() {
    double[] z = problem.z.doubles();
    largest = 0;
    total = 0;
    for (int i = 0; i < beta.length; i++) {
      if (cost[i] > 0) {
        note(Math.max(0, violation(i, z[i])));
      }
    }
    activeCount = 0;
    for (int i = 0; i < beta.length; i++) {
      if (cost[i] > 0 && violation(i, z[i]) >= -largest) {
        active[activeCount++] = i;
      }
    }
    problem.convergence.report(
        problem.objective(), problem.bound(problem.beta, problem.w), residual());
  }
}
