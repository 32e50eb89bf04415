package org.fenchel.glm.internal.dual;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.GlmSolver;
import org.fenchel.glm.internal.bound.DualBound;
import org.fenchel.glm.internal.newton.NormalMatrix;
import org.fenchel.glm.internal.newton.TruncatedNewton;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.solver.internal.interior.KktSystem;
import org.fenchel.solver.internal.interior.PredictorCorrector;
import org.fenchel.solver.internal.interior.Variables;

/**
 * The interior-point method for an ℓ2 penalty, a piecewise linear loss and few columns. Its number
 * of steps does not depend on their scales. It is host code, so that problems run side by side.
 *
 * <p>Each point has a height {@code ξ}, with the slack {@code s = ξ − v ≥ 0} above each of its
 * {@link AffinePieces} {@code v}. The slacks' multipliers {@code α} sum to the point's cost, and
 * {@code w = Xᵀβ} with {@code β = −Σ α·∇(v − base)}. Only {@code w} is left in the Newton system.
 */
public final class PiecewiseLinearIpm implements GlmSolver, KktSystem {
  private static final int REFINEMENTS = 2;
  private static final int ROWS_PER_POLL = 256;

  /** The last steps gain digits quickly, so it aims at a gap so many times below Newton's. */
  private static final double SAFETY_FACTOR = 100;

  private final DesignMatrix design;
  private final Site site;
  private final SparseRows rows;
  private final AffinePieces pieces;
  private final ConvergenceState convergence;
  private final double[] best;
  private final int count;
  private final int vectors;

  /** The points that have a cost. */
  private final int[] points;

  private final NormalMatrix matrix;

  /** {@code w}, the heights, and for each piece of each of the points its slack and multiplier. */
  private final Variables point;

  private final PredictorCorrector loop;
  private final double[] w;
  private final double[] correction;
  private final double[] product;
  private final double[] beta;
  private final double[] heights;

  // These have an element for each piece of each point.
  private final double[] alpha;
  private final double[] slack;

  /** What rounding has left of {@code ξ − v − s}. */
  private final double[] misfit;

  // These are scratch space for one point.
  private final double[] scores;
  private final double[] theta;
  private final double[] row;
  private final double[][] block;

  /** Takes over a problem, whose weights {@code best} it replaces whenever it has better ones. */
  public PiecewiseLinearIpm(
      DesignMatrix design,
      AffinePieces pieces,
      ConvergenceState convergence,
      double[] best,
      Site site) {
    this.site = site;
    this.design = design;
    this.pieces = pieces;
    this.convergence = convergence;
    this.best = best;
    rows = design.rows();
    count = pieces.count();
    vectors = pieces.vectors();
    points = IntStream.range(0, design.count()).filter(i -> pieces.cost(i) > 0).toArray();
    matrix = new NormalMatrix(best.length);
    point = Variables.zeros(site, best.length, points.length, points.length * count);
    loop = new PredictorCorrector(point, PredictorCorrector.Variant.DAMPED, site);
    w = point.x().doubles();
    correction = new double[best.length];
    product = new double[best.length];
    beta = new double[design.count() * vectors];
    heights = point.y().doubles();
    alpha = point.z().doubles();
    slack = point.s().doubles();
    misfit = new double[alpha.length];
    scores = new double[vectors];
    theta = new double[count];
    row = new double[design.width()];
    block = new double[vectors][vectors];
  }

  @Override
  public List<ConvergenceState> convergences() {
    return List.of(convergence);
  }

  /** The solver that it takes over from has reported a point already. */
  @Override
  public void leaveAtOrigin() {}

  @Override
  public String name() {
    return "interior-point";
  }

  @Override
  public void start() {
    double unit = 0;
    for (int k = 0; k < points.length; k++) {
      int i = points[k];
      for (int p = 0; p < count; p++) {
        heights[k] = Math.max(heights[k], pieces.offset(i, p));
      }
      unit += heights[k] / points.length;
    }
    for (int k = 0; k < points.length; k++) {
      int i = points[k];
      heights[k] += unit > 0 ? unit : 1;
      for (int p = 0; p < count; p++) {
        slack[k * count + p] = heights[k] - pieces.offset(i, p);
        alpha[k * count + p] = pieces.cost(i) / count;
      }
    }
  }

  @Override
  public void step() {
    if (!convergence.needsSteps()) {
      return;
    }
    boolean moved = loop.step(this) > PredictorCorrector.SHORTEST_STEP;
    if (convergence.spend(0)) {
      report(!(moved && point.s().dot(point.z()) > 1e-15 * convergence.objective()));
    }
  }

  private double value(int i, int p) {
    return pieces.offset(i, p) + change(i, p);
  }

  private double change(int i, int p) {
    return pieces.slope(i, p) * scores[pieces.vector(p)];
  }

  /** Sets {@code θ = α/s} for the point {@code points[k]}, and returns their sum. */
  private double weigh(int k) {
    double sum = 0;
    for (int p = 0; p < count; p++) {
      theta[p] = alpha[k * count + p] / slack[k * count + p];
      sum += theta[p];
    }
    return sum;
  }

  /** Finds the misfits, and factorises. */
  @Override
  public boolean factorise(Variables iterate) {
    matrix.clear();
    for (int k = 0; k < points.length; k++) {
      int i = points[k];
      rows.dots(i, w, scores);
      for (int p = 0; p < count; p++) {
        misfit[k * count + p] = heights[k] - value(i, p) - slack[k * count + p];
      }
      setBlock(k);
      addBlock(i);
      if (k % ROWS_PER_POLL == 0
          && !convergence.spend((long) ROWS_PER_POLL * w.length * w.length)) {
        return false;
      }
    }
    matrix.factorise();
    return true;
  }

  /** The covariance of the pieces' slopes under {@code θ}, by pairs so that nothing cancels. */
  private void setBlock(int k) {
    int i = points[k];
    double sum = weigh(k);
    for (double[] line : block) {
      Arrays.fill(line, 0);
    }
    for (int p = 0; p < count; p++) {
      for (int q = 0; q < count; q++) {
        double weight = p == q ? 0 : theta[p] / sum * theta[q] * pieces.slope(i, p);
        block[pieces.vector(p)][pieces.vector(p)] += weight * pieces.slope(i, p);
        block[pieces.vector(p)][pieces.vector(q)] -= weight * pieces.slope(i, q);
      }
    }
  }

  /** Adds {@code xxᵀ ⊗ block} to the matrix. */
  private void addBlock(int i) {
    if (vectors == 1) {
      rows.addOuterProduct(i, block[0][0], matrix.entries);
      return;
    }
    rows.expand(i, row);
    for (int at = 0; at < w.length; at++) {
      int j = at / vectors;
      double[] line = matrix.entries[at];
      double[] weights = block[at % vectors];
      for (int k = 0; row[j] != 0 && k <= j; k++) {
        for (int m = 0; m < vectors; m++) {
          line[k * vectors + m] += row[j] * row[k] * weights[m];
        }
      }
    }
  }

  @Override
  public boolean solve(Variables iterate, Dense change, boolean predictor, Variables direction) {
    double[] wStep = direction.x().doubles();
    double[] alphaStep = direction.z().doubles();
    // With w and the heights held, Δs = misfit and Δα = (change − α∘Δs)/s.
    direction.x().fill(0);
    direction.y().fill(0);
    direction.s().write(misfit);
    direction.z().multiply(iterate.z(), direction.s());
    direction.z().combine(1, change, -1, direction.z());
    direction.z().divide(direction.z(), iterate.s());
    Arrays.fill(correction, 0);
    follow(direction);
    int refinements = predictor ? 0 : REFINEMENTS;
    for (int pass = 0; pass <= refinements && convergence.spend(4 * rows.work() * count); pass++) {
      // What is left of w + Δw = Xᵀ(β + Δβ)
      setBeta(1, alphaStep);
      multiply();
      for (int at = 0; at < w.length; at++) {
        correction[at] = product[at] - w[at] - wStep[at];
      }
      matrix.solve(correction);
      direction.x().combine(1, direction.x(), 1, site.wrap(correction));
      follow(direction);
    }
    return convergence.spend(0);
  }

  /** Adds what the correction of {@code w} implies to the other steps, so that {@code ΣΔα = 0}. */
  private void follow(Variables direction) {
    double[] heightSteps = direction.y().doubles();
    double[] slackStep = direction.s().doubles();
    double[] alphaStep = direction.z().doubles();
    for (int k = 0; k < points.length; k++) {
      int i = points[k];
      rows.dots(i, correction, scores);
      double sum = weigh(k);
      // The piece of the largest θ would magnify rounding, so all is measured from it.
      int pivot = 0;
      for (int p = 1; p < count; p++) {
        pivot = theta[p] > theta[pivot] ? p : pivot;
      }
      double level = change(i, pivot);
      double rise = 0;
      for (int p = 0; p < count; p++) {
        rise += (alphaStep[k * count + p] + theta[p] * (change(i, p) - level)) / sum;
      }
      heightSteps[k] += level + rise;
      double others = 0;
      for (int p = 0; p < count; p++) {
        double widening = rise - (change(i, p) - level);
        slackStep[k * count + p] += widening;
        alphaStep[k * count + p] -= theta[p] * widening;
        others += p == pivot ? 0 : alphaStep[k * count + p];
      }
      alphaStep[k * count + pivot] = -others;
    }
  }

  /** Sets {@code β} to what it would be after a step of some length. */
  private void setBeta(double t, double[] alphaStep) {
    Arrays.fill(beta, 0);
    for (int k = 0; k < points.length; k++) {
      int i = points[k];
      int base = pieces.base(i);
      for (int p = 0; p < count; p++) {
        double size = p == base ? 0 : alpha[k * count + p] + t * alphaStep[k * count + p];
        beta[i * vectors + pieces.vector(p)] -= size * pieces.slope(i, p);
        beta[i * vectors + pieces.vector(base)] += size * pieces.slope(i, base);
      }
    }
  }

  /** Sets the product to {@code Xᵀβ}. */
  private void multiply() {
    Arrays.fill(product, 0);
    for (int i : points) {
      for (int m = 0; m < vectors; m++) {
        rows.add(i, beta[i * vectors + m], product, vectors, m);
      }
    }
  }

  private void report(boolean spent) {
    double objective = ElasticNet.RIDGE.of(point.x());
    for (int i : points) {
      rows.dots(i, w, scores);
      double loss = 0;
      for (int p = 0; p < count; p++) {
        loss = Math.max(loss, value(i, p) - value(i, pieces.base(i)));
      }
      objective += pieces.cost(i) * loss;
    }
    if (objective < convergence.objective()) {
      System.arraycopy(w, 0, best, 0, w.length);
    } else {
      objective = convergence.objective();
    }
    setBeta(0, alpha);
    double dual = pieces.dual(beta);
    multiply();
    double bound =
        DualBound.ridge(design, convergence.leastGap(), dual, site.wrap(beta), site.wrap(product));
    double factor = TruncatedNewton.gapFactor(false) * (spent ? 1 : SAFETY_FACTOR);
    convergence.report(
        objective,
        bound,
        TruncatedNewton.residualOf(convergence.gapWith(objective, bound), factor));
    if (spent) {
      convergence.giveUp();
    }
  }
}
