package org.fenchel.glm.internal.dual;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.GlmSolver;
import org.fenchel.glm.internal.bound.DualBound;
import org.fenchel.glm.internal.newton.NormalMatrix;
import org.fenchel.glm.internal.newton.TruncatedNewton;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.linalg.internal.HostVectors;

/**
 * Mehrotra's predictor-corrector method (1992) for an ℓ2 penalty, a piecewise linear loss and few
 * columns. Its number of steps does not depend on their scales. It is host code, so that problems
 * run side by side.
 *
 * <p>Each point has a height {@code ξ}, with the slack {@code s = ξ − v ≥ 0} above each of its
 * {@link AffinePieces} {@code v}. The slacks' multipliers {@code α} sum to the point's cost, and
 * {@code w = Xᵀβ} with {@code β = −Σ α·∇(v − base)}. Only {@code w} is left in the Newton system.
 */
public final class PiecewiseLinearIpm implements GlmSolver {
  private static final double TO_BOUNDARY = 0.99;
  private static final int REFINEMENTS = 2;
  private static final int ROWS_PER_POLL = 256;

  /** The last steps gain digits quickly, so it aims at a gap so many times below Newton's. */
  private static final double SAFETY_FACTOR = 100;

  private final DesignMatrix design;
  private final SparseRows rows;
  private final AffinePieces pieces;
  private final ConvergenceState convergence;
  private final double[] best;
  private final int count;
  private final int vectors;

  /** The points that have a cost. */
  private final int[] points;

  private final NormalMatrix matrix;
  private final double[] w;
  private final double[] wStep;
  private final double[] correction;
  private final double[] product;
  private final double[] beta;
  private final double[] heights;
  private final double[] heightSteps;

  // These have an element for each piece of each point.
  private final double[] alpha;
  private final double[] slack;
  private final double[] alphaStep;
  private final double[] slackStep;

  /** What rounding has left of {@code ξ − v − s}. */
  private final double[] misfit;

  // These are scratch space for one point.
  private final double[] scores;
  private final double[] theta;
  private final double[] row;
  private final double[][] block;

  /** Takes over a problem, whose weights {@code best} it replaces whenever it has better ones. */
  public PiecewiseLinearIpm(
      DesignMatrix design, AffinePieces pieces, ConvergenceState convergence, double[] best) {
    this.design = design;
    this.pieces = pieces;
    this.convergence = convergence;
    this.best = best;
    rows = design.rows();
    count = pieces.count();
    vectors = pieces.vectors();
    points = IntStream.range(0, design.count()).filter(i -> pieces.cost(i) > 0).toArray();
    matrix = new NormalMatrix(best.length);
    w = new double[best.length];
    wStep = new double[best.length];
    correction = new double[best.length];
    product = new double[best.length];
    beta = new double[design.count() * vectors];
    heights = new double[design.count()];
    heightSteps = new double[design.count()];
    alpha = new double[design.count() * count];
    slack = new double[alpha.length];
    alphaStep = new double[alpha.length];
    slackStep = new double[alpha.length];
    misfit = new double[alpha.length];
    scores = new double[vectors];
    theta = new double[count];
    row = new double[design.width()];
    block = new double[vectors][vectors];
  }

  @Override
  public String name() {
    return "interior-point";
  }

  @Override
  public void start() {
    double unit = 0;
    for (int i : points) {
      for (int p = 0; p < count; p++) {
        heights[i] = Math.max(heights[i], pieces.offset(i, p));
      }
      unit += heights[i] / points.length;
    }
    for (int i : points) {
      heights[i] += unit > 0 ? unit : 1;
      for (int p = 0; p < count; p++) {
        slack[i * count + p] = heights[i] - pieces.offset(i, p);
        alpha[i * count + p] = pieces.cost(i) / count;
      }
    }
  }

  @Override
  public void step() {
    if (!convergence.needsSteps() || !linearise()) {
      return;
    }
    // The predictor aims at products of 0, and the corrector at σμ.
    Arrays.fill(alphaStep, 0);
    Arrays.fill(slackStep, 0);
    double predicted = Math.min(1, findStep(0, 0, 0));
    double now = products(0);
    double target = Math.pow(products(predicted) / now, 3) * now / points.length / count;
    double t = Math.min(1, TO_BOUNDARY * findStep(target, predicted, REFINEMENTS));
    if (!convergence.spend(0)) {
      return;
    }
    boolean spent = !(t > 1e-12 && products(t) > 1e-15 * convergence.objective());
    if (Double.isFinite(products(t))) {
      HostVectors.add(t, wStep, w);
      HostVectors.add(t, heightSteps, heights);
      HostVectors.add(t, alphaStep, alpha);
      HostVectors.add(t, slackStep, slack);
    }
    report(spent);
  }

  private double value(int i, int p) {
    return pieces.offset(i, p) + change(i, p);
  }

  private double change(int i, int p) {
    return pieces.slope(i, p) * scores[pieces.vector(p)];
  }

  /** Sets {@code θ = α/s} for a point, and returns their sum. */
  private double weigh(int i) {
    double sum = 0;
    for (int p = 0; p < count; p++) {
      theta[p] = alpha[i * count + p] / slack[i * count + p];
      sum += theta[p];
    }
    return sum;
  }

  /** Finds the misfits and factorises the Newton system. Returns false if time ran out. */
  private boolean linearise() {
    matrix.clear();
    for (int k = 0; k < points.length; k++) {
      int i = points[k];
      rows.dots(i, w, scores);
      for (int p = 0; p < count; p++) {
        misfit[i * count + p] = heights[i] - value(i, p) - slack[i * count + p];
      }
      setBlock(i);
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
  private void setBlock(int i) {
    double sum = weigh(i);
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

  /**
   * Finds the step towards {@code αs = target}, allowing for a share of the second-order term of
   * the last. Returns the length at which a slack or a multiplier would reach 0.
   */
  private double findStep(double target, double share, int refinements) {
    for (int i : points) {
      for (int at = i * count; at < (i + 1) * count; at++) {
        double wanted = target - alpha[at] * slack[at] - share * alphaStep[at] * slackStep[at];
        alphaStep[at] = (wanted - alpha[at] * misfit[at]) / slack[at];
        slackStep[at] = misfit[at];
      }
    }
    Arrays.fill(wStep, 0);
    Arrays.fill(heightSteps, 0);
    Arrays.fill(correction, 0);
    follow();
    for (int pass = 0; pass <= refinements && convergence.spend(4 * rows.work() * count); pass++) {
      // What is left of w + Δw = Xᵀ(β + Δβ)
      setBeta(1);
      multiply();
      for (int at = 0; at < w.length; at++) {
        correction[at] = product[at] - w[at] - wStep[at];
      }
      matrix.solve(correction);
      HostVectors.add(1, correction, wStep);
      follow();
    }
    double fastest = 0;
    for (int i : points) {
      for (int at = i * count; at < (i + 1) * count; at++) {
        fastest =
            Math.max(fastest, Math.max(-alphaStep[at] / alpha[at], -slackStep[at] / slack[at]));
      }
    }
    return 1 / fastest;
  }

  /** Adds what the correction of {@code w} implies to the other steps, so that {@code ΣΔα = 0}. */
  private void follow() {
    for (int i : points) {
      rows.dots(i, correction, scores);
      double sum = weigh(i);
      // The piece of the largest θ would magnify rounding, so all is measured from it.
      int pivot = 0;
      for (int p = 1; p < count; p++) {
        pivot = theta[p] > theta[pivot] ? p : pivot;
      }
      double level = change(i, pivot);
      double rise = 0;
      for (int p = 0; p < count; p++) {
        rise += (alphaStep[i * count + p] + theta[p] * (change(i, p) - level)) / sum;
      }
      heightSteps[i] += level + rise;
      double others = 0;
      for (int p = 0; p < count; p++) {
        double widening = rise - (change(i, p) - level);
        slackStep[i * count + p] += widening;
        alphaStep[i * count + p] -= theta[p] * widening;
        others += p == pivot ? 0 : alphaStep[i * count + p];
      }
      alphaStep[i * count + pivot] = -others;
    }
  }

  /** Sets {@code β} to what it would be after a step of some length. */
  private void setBeta(double t) {
    Arrays.fill(beta, 0);
    for (int i : points) {
      int base = pieces.base(i);
      for (int p = 0; p < count; p++) {
        double size = p == base ? 0 : alpha[i * count + p] + t * alphaStep[i * count + p];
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

  /** Returns {@code Σ αs} after a step of some length. */
  private double products(double t) {
    double sum = 0;
    for (int at = 0; at < alpha.length; at++) {
      sum += (alpha[at] + t * alphaStep[at]) * (slack[at] + t * slackStep[at]);
    }
    return Math.max(0, sum);
  }

  private void report(boolean spent) {
    double objective = HostVectors.dot(w, w) / 2;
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
    setBeta(0);
    double dual = pieces.dual(beta);
    multiply();
    double bound =
        DualBound.ridge(
            design,
            convergence.leastGap(),
            dual,
            Dense.of(Tensor.wrap(beta)),
            Dense.of(Tensor.wrap(product)));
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
