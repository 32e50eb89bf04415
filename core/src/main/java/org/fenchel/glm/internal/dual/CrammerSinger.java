package org.fenchel.glm.internal.dual;

import java.util.Arrays;
import java.util.List;
import org.fenchel.data.internal.DesignMatrix;
import org.fenchel.data.internal.SparseRows;
import org.fenchel.glm.internal.ConvergenceState;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.GlmSolver;
import org.fenchel.glm.internal.Shuffler;
import org.fenchel.glm.internal.bound.DualBound;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.linalg.internal.Rounding;

/**
 * The multi-class machine of Crammer and Singer, by ascent of the dual one point at a time (Keerthi
 * and others, 2008). It is sequential by nature, and runs on the host.
 *
 * <p>The dual is {@code Σ α(i, yᵢ) − ½‖XᵀΑ‖²}, where the multipliers of a point sum to zero, its
 * own class's is at most its cost, and the others are at most 0. Sweeps leave out the classes that
 * are settled at such a bound.
 */
public final class CrammerSinger implements GlmSolver {
  private static final int PASSES_PER_STEP = 16;
  private static final int ROWS_PER_TASK = 256;

  /** Sweeps aim this far below the tolerance, so that the measurement seldom fails. */
  private static final double MARGIN = 0.5;

  /**
   * Sweeps also end at this share of the last violation, as settled classes may have come loose.
   */
  private static final double STAGE = 0.1;

  private final DesignMatrix design;
  private final Site site;
  private final SparseRows rows;
  private final double[] squaredNorms;
  private final Workers workers;
  private final int[] classOf;
  private final double[] cost;
  private final int classes;
  private final ConvergenceState convergence;

  /** A row of weights for each feature, and of multipliers and unsettled classes for each point. */
  private final double[] w;

  private final double[] alpha;
  private final int[] open;
  private final int[] openCount;
  private final double[] losses;
  private final double[] violations;
  private final double[][] slopes;
  private final int[] active;
  private final Shuffler shuffler = new Shuffler();
  private final Workers.Task measureSome = this::measureRows;
  private int activeCount;
  private long work;

  public CrammerSinger(
      DesignMatrix design,
      int[] classOf,
      int classes,
      double[] cost,
      ConvergenceState convergence,
      Site site) {
    this.site = site;
    this.design = design;
    this.classOf = classOf;
    this.classes = classes;
    this.cost = cost;
    this.convergence = convergence;
    rows = design.rows();
    squaredNorms = design.squaredNorms();
    workers = design.workers();
    int points = cost.length;
    w = new double[Math.multiplyExact(design.width(), classes)];
    alpha = new double[Math.multiplyExact(points, classes)];
    open = new int[alpha.length];
    openCount = new int[points];
    losses = new double[points];
    violations = new double[points];
    slopes = new double[workers.threads()][classes];
    active = new int[points];
  }

  @Override
  public List<ConvergenceState> convergences() {
    return List.of(convergence);
  }

  @Override
  public String name() {
    return "dual-coordinate-descent";
  }

  /** Returns the weights of one class. */
  public double[] weights(int m) {
    double[] column = new double[rows.width()];
    for (int j = 0; j < column.length; j++) {
      column[j] = w[j * classes + m];
    }
    return column;
  }

  @Override
  public void start() {
    for (int i = 0; i < cost.length; i++) {
      // A point at the origin pays in full whatever the weights are.
      if (squaredNorms[i] == 0 && classes > 1) {
        alpha[i * classes + classOf[i]] = cost[i];
        alpha[i * classes + (classOf[i] + 1) % classes] = -cost[i];
      }
    }
    report();
  }

  @Override
  public void step() {
    if (!convergence.needsSteps()) {
      return;
    }
    work = 0;
    double target = Math.max(MARGIN * convergence.targetResidual(), STAGE * convergence.residual());
    double largest;
    do {
      largest = sweep();
    } while (largest > target && work < PASSES_PER_STEP * rows.work() * classes);
    balance();
    // The updates of w have rounding errors, and a bound needs the w of these very multipliers.
    Arrays.fill(w, 0);
    for (int at = 0; at < alpha.length; at++) {
      if (alpha[at] != 0) {
        rows.add(at / classes, alpha[at], w, classes, at % classes);
      }
    }
    report();
  }

  /**
   * Makes each point's multipliers sum to zero, to the rounding of their size and not the cost's.
   */
  private void balance() {
    for (int i = 0; i < cost.length; i++) {
      balance(alpha, i * classes, classes, classOf[i], cost[i]);
    }
  }

  /** Sets a point's multiplier for its own class to minus the sum of the others. */
  static void balance(double[] multipliers, int first, int classes, int own, double cost) {
    double others = 0;
    for (int m = 0; m < classes; m++) {
      others -= m == own ? 0 : multipliers[first + m];
    }
    multipliers[first + own] = Math.min(cost, others);
  }

  /** Returns the loss's part of the dual objective, less its rounding. */
  static double dual(double[] multipliers, int[] classOf, int classes) {
    double sum = 0;
    for (int i = 0; i < classOf.length; i++) {
      sum += multipliers[i * classes + classOf[i]];
    }
    return sum - Rounding.allowance(sum, multipliers.length);
  }

  /** Returns the solver that does not mind the scales of few columns. It improves these weights. */
  public GlmSolver direct() {
    return new PiecewiseLinearIpm(
        design, new AffinePieces.OfClasses(classOf, classes, cost), convergence, w, site);
  }

  @Override
  public void leaveAtOrigin() {
    convergence.leaveAt(classes > 1 ? site.wrap(cost).sum() : 0);
  }

  private double sweep() {
    shuffler.shuffle(active, activeCount);
    double[] slope = slopes[0];
    double largest = 0;
    int kept = 0;
    long counted = work;
    for (int position = 0; position < activeCount; position++) {
      if (position % ROWS_PER_TASK == 0) {
        if (!convergence.spend(2 * (work - counted))) {
          return 0;
        }
        counted = work;
      }
      int i = active[position];
      work += (long) rows.work(i) * openCount[i];
      if (2 * openCount[i] > classes) {
        rows.dots(i, w, slope);
      } else {
        for (int at = i * classes; at < i * classes + openCount[i]; at++) {
          slope[open[at]] = rows.dot(i, w, classes, open[at]);
        }
      }
      double violation = settle(i, slope);
      if (openCount[i] > 1) {
        active[kept++] = i;
        largest = Math.max(largest, violation);
        if (violation > 0) {
          update(i, slope);
        }
      }
    }
    convergence.spend(2 * (work - counted));
    activeCount = kept;
    return largest;
  }

  private double ceiling(int i, int m) {
    return m == classOf[i] ? cost[i] : 0;
  }

  /**
   * Turns the scores of a point's open classes into slopes, closes the classes that their bounds
   * hold, and returns the violation.
   */
  private double settle(int i, double[] slope) {
    int first = i * classes;
    slope[classOf[i]] -= 1;
    double highest = Double.NEGATIVE_INFINITY;
    double lowestFree = Double.POSITIVE_INFINITY;
    for (int at = first; at < first + openCount[i]; at++) {
      int m = open[at];
      highest = slope[m] > highest ? slope[m] : highest;
      if (alpha[first + m] < ceiling(i, m) && slope[m] < lowestFree) {
        lowestFree = slope[m];
      }
    }
    int kept = 0;
    for (int at = first; at < first + openCount[i]; at++) {
      if (slope[open[at]] >= lowestFree) {
        open[first + kept++] = open[at];
      }
    }
    openCount[i] = kept;
    return Math.max(0, highest - lowestFree);
  }

  /**
   * Maximises over a point's open multipliers. Their distances below their ceilings sum to the
   * cost, so this is a projection onto a simplex, whose threshold Michelot's iteration finds.
   */
  private void update(int i, double[] slope) {
    int first = i * classes;
    int end = first + openCount[i];
    for (int at = first; at < end; at++) {
      int m = open[at];
      slope[m] = ceiling(i, m) - alpha[first + m] + slope[m] / squaredNorms[i];
    }
    // Measured from the largest, the distances keep their digits however small the cost is.
    double top = Double.NEGATIVE_INFINITY;
    for (int at = first; at < end; at++) {
      top = slope[open[at]] > top ? slope[open[at]] : top;
    }
    double threshold = -cost[i];
    for (int before = classes + 1; ; ) {
      double sum = 0;
      int count = 0;
      for (int at = first; at < end; at++) {
        double distance = slope[open[at]] - top;
        sum += distance > threshold ? distance : 0;
        count += distance > threshold ? 1 : 0;
      }
      if (count >= before || count == 0) {
        break;
      }
      before = count;
      threshold = (sum - cost[i]) / count;
    }
    for (int at = first; at < end; at++) {
      int m = open[at];
      double next = ceiling(i, m) - Math.max(0, slope[m] - top - threshold);
      if (next != alpha[first + m]) {
        rows.add(i, next - alpha[first + m], w, classes, m);
        alpha[first + m] = next;
      }
    }
  }

  private void measureRows(int worker, int task) {
    double[] slope = slopes[worker];
    for (int i = task * ROWS_PER_TASK; i < Math.min(cost.length, (task + 1) * ROWS_PER_TASK); i++) {
      if (cost[i] == 0) {
        continue;
      }
      rows.dots(i, w, slope);
      double loss = 0;
      for (int m = 0; m < classes; m++) {
        open[i * classes + m] = m;
        loss = m == classOf[i] ? loss : Math.max(loss, 1 + slope[m] - slope[classOf[i]]);
      }
      losses[i] = cost[i] * loss;
      openCount[i] = classes;
      violations[i] = settle(i, slope);
    }
  }

  private void report() {
    workers.run((cost.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK, measureSome);
    double loss = 0;

    double largest = 0;
    activeCount = 0;
    for (int i = 0; i < cost.length; i++) {
      loss += losses[i];

      largest = Math.max(largest, violations[i]);
      if (openCount[i] > 1 && squaredNorms[i] > 0) {
        active[activeCount++] = i;
      }
    }
    Dense weights = site.wrap(w);
    double dual = dual(alpha, classOf, classes);
    double bound = DualBound.ridge(design, convergence.leastGap(), dual, site.wrap(alpha), weights);
    convergence.report(ElasticNet.RIDGE.of(weights) + loss, bound, largest);
    convergence.spend(rows.work() * classes);
  }
}
