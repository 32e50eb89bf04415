package org.fenchel.glm.internal.workingset;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.data.internal.DenseColumns;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.PathSolver;
import org.fenchel.glm.internal.bound.Accuracy;
import org.fenchel.glm.internal.bound.DualityGap;
import org.fenchel.glm.internal.bound.Separation;
import org.fenchel.glm.internal.coordinate.Backtracking;
import org.fenchel.glm.internal.coordinate.ColumnQuadratic;
import org.fenchel.glm.internal.coordinate.CoordinateDescent;
import org.fenchel.glm.internal.coordinate.HessianWeights;
import org.fenchel.glm.internal.coordinate.QuadraticModel;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.StallRule;
import org.jspecify.annotations.Nullable;

/**
 * The default method for penalised fits. An iteration screens the columns, renews the working set,
 * and minimises the penalty plus a quadratic model of the loss over it. The model of the squared
 * loss is exact, and other losses get a line search.
 */
public final class WorkingSetNewton implements PathSolver {
  static final String NAME = "working-set";

  private static final int LARGEST_GRAM = 4096;

  /** Up to this size a Hessian is cheap whatever the columns are like. */
  private static final int SMALL_GRAM = 128;

  /** So many iterations without a better objective or gap are a stall. */
  private static final StallRule STALL = StallRule.noDescentIn(12);

  private final ColumnProducts design;
  private final CentredLoss loss;
  private final double tolerance;
  private final DualityGap bound;
  private final FeatureWorkingSet set;
  private final HessianWeights curvature;
  private final WorkingSetGram gram;
  private final CoordinateDescent descent;
  private final UnaryOperator<Coefficients> conversion;
  private final double[] w;
  private final double[] bySlot;
  private final Dense z;
  private final Dense u;
  private final Dense direction;
  private @Nullable ColumnQuadratic unstored;
  private ElasticNet elasticNet = ElasticNet.NONE;
  private double b;
  private double lossValue;
  private double gap = 1;
  private double damping = 1;

  /** The conversion takes a fit of the columns that the design was made from to the caller's. */
  public WorkingSetNewton(
      ColumnProducts design,
      CentredLoss loss,
      DualityGap.Layout layout,
      Accuracy accuracy,
      UnaryOperator<Coefficients> conversion) {
    this.design = design;
    this.loss = loss;
    this.tolerance = accuracy.tolerance();
    this.conversion = conversion;
    int p = design.columns.count;
    bound = new DualityGap(design, loss, layout, accuracy);
    set = new FeatureWorkingSet(design.columns, bound, layout == DualityGap.Layout.STEPS);
    curvature = new HessianWeights(design, design.vector(), loss.isSquared(), p);
    gram = new WorkingSetGram(design, set, curvature);
    descent = new CoordinateDescent(p, design.host, WorkingSetNewton::poll);
    w = new double[p];
    bySlot = new double[p];
    z = design.vector();
    u = design.vector();
    direction = design.vector();
    b = loss.start;
    evaluate();
  }

  /** The deadline abandons a descent, so one that goes on is in time. */
  private static boolean poll(long operations) {
    Deadline.poll(operations);
    return true;
  }

  private void evaluate() {
    design.times(w, b, z);
    lossValue = loss.gradient(z, u);
  }

  /** Returns the loss's derivatives at the current predictions. */
  public Dense slopes() {
    return u;
  }

  @Override
  public void setPenalty(ElasticNet next) {
    elasticNet = next;
    bound.setPenalty(next);
    if (next.l1() == 0) {
      set.admitFirst(w.length);
    }
  }

  @Override
  public Measurement measure() {
    Measurement measured = bound.measure(w, b, z, lossValue, u);
    gap = measured.gap().orElse(measured.residual().orElse(1));
    return measured;
  }

  /** Measures the point, and returns whether it is within the tolerance or down to rounding. */
  public boolean isSolved() {
    measure();
    return gap <= tolerance || bound.isAtRounding();
  }

  @Override
  public void step() {
    boolean complete = elasticNet.l1() == 0 || renewSet();
    loss.newtonWeights(z, damping, curvature.weights);
    curvature.update(set.members, set.size);
    double total = design.columns.intercept ? u.sum() : 0;
    design.correlate(u, set.members, set.size, bySlot);
    for (int k = 0; k < set.size; k++) {
      bySlot[k] -= curvature.means[k] * total;
      descent.w[k] = w[set.members[k]];
    }
    QuadraticModel model = model();
    try {
      descent.minimise(model, elasticNet, set.unpenalised(), complete ? accuracy() : 0.1);
    } finally {
      // A descent that the deadline cuts short has still made progress.
      move(total);
    }
  }

  /** Moves towards the point of the descent, given the sum of the slopes. */
  private void move(double total) {
    // The intercept's step is the one that is best for the model.
    double db = -total / curvature.total();
    for (int k = 0; k < set.size; k++) {
      bySlot[k] = descent.w[k] - w[set.members[k]];
      db -= curvature.means[k] * bySlot[k];
    }
    double t = loss.isSquared() ? 1 : search(db);
    for (int k = 0; t > 0 && k < set.size; k++) {
      w[set.members[k]] = t == 1 ? descent.w[k] : w[set.members[k]] + t * bySlot[k];
    }
    b += t > 0 ? t * db : 0;
    damping = t == 1 ? Math.max(1e-8, damping / 5) : Math.min(1, damping * 3);
    evaluate();
  }

  private boolean renewSet() {
    bound.screen(w);
    if (set.shed(w, elasticNet.l1())) {
      gram.compact();
    }
    return set.grow(w, elasticNet.l1());
  }

  /**
   * Returns the share of the violation to leave. A lasso's gap is linear in it, a ridge's square.
   */
  private double accuracy() {
    double needed = 0.1 * tolerance / gap;
    double share = elasticNet.l1() > 0 ? needed : Math.sqrt(needed);
    double useful = loss.isSquared() ? 1e-7 : Math.max(1e-3, 0.1 * Math.sqrt(gap));
    return Math.min(0.1, Math.max(share, useful));
  }

  private QuadraticModel model() {
    int m = set.size;
    double entries = 0;
    for (int k = 0; k < m; k++) {
      entries += design.columns.entries(set.members[k]);
    }
    // Products of sparse columns are slow, and pay only if they are kept.
    boolean worthForming = curvature.constant || design.columns instanceof DenseColumns;
    if (m <= SMALL_GRAM || (worthForming && m <= LARGEST_GRAM && (double) m * m <= 4 * entries)) {
      return gram.load(bySlot);
    }
    if (unstored == null) {
      unstored = new ColumnQuadratic(design, curvature);
    }
    unstored.load(set.members, bySlot, m);
    return unstored;
  }

  private double search(double db) {
    design.times(set.members, set.size, bySlot, db, direction);
    return Backtracking.step(
        t -> loss.valueAlong(z, t, direction) - lossValue + penaltyChange(t),
        u.dot(direction) + penaltyChange(1),
        1e-14 * lossValue,
        () -> true);
  }

  private double penaltyChange(double t) {
    double change = 0;
    for (int k = set.unpenalised(); k < set.size; k++) {
      double from = w[set.members[k]];
      change += elasticNet.change(from, from + t * bySlot[k]);
    }
    return change;
  }

  @Override
  public StallRule stallRule() {
    return STALL;
  }

  @Override
  public Coefficients fit() {
    return conversion.apply(design.columns.original(w, b + loss.offset));
  }

  @Override
  public String name() {
    return bound.unpenalised == w.length || elasticNet.l1() == 0 ? "newton" : NAME;
  }

  @Override
  public double objective() {
    return bound.objective();
  }

  @Override
  public boolean isAtRounding() {
    return bound.isAtRounding();
  }

  @Override
  public Optional<Separation> separation() {
    return bound.separation(w, z);
  }

  @Override
  public List<String> warnings() {
    return bound.warnings();
  }

  /** Coordinate descent is host code. Newton steps on dense columns are GEMM and Cholesky. */
  @Override
  public boolean uses(Backend backend) {
    return backend == Backend.BLAS
        && !name().equals(NAME)
        && design.columns instanceof DenseColumns;
  }

  @Override
  public long iterationLimit() {
    return 2000;
  }
}
