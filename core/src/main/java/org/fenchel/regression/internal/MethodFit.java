package org.fenchel.regression.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.data.internal.DenseColumns;
import org.fenchel.function.internal.Oracle;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.PathSolver;
import org.fenchel.glm.internal.bound.Accuracy;
import org.fenchel.glm.internal.bound.DualityGap;
import org.fenchel.glm.internal.bound.Separation;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.operator.internal.OperatorHandle;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.Method;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.EmbeddedMethod;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.ProblemStatement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.StallRule;
import org.fenchel.solver.internal.WarmStart;
import org.jspecify.annotations.Nullable;

/**
 * A fit by one of the library's general methods, measured by the {@link DualityGap}. The method
 * sees the same problem in variables that give the target and the columns a size of about 1, so its
 * progress does not depend on their units.
 */
final class MethodFit implements PathSolver {
  private final Method method;
  private final ColumnProducts design;
  private final CentredLoss loss;
  private final boolean variation;
  private final DualityGap bound;
  private final Site site;
  private final double unit;

  /**
   * A coefficient is the target's unit times this times its variable. The last is the intercept's.
   */
  private final double[] factors;

  private final Oracle misfit;
  private final HostArray point = new HostArray();
  private final double[] w;
  private final Dense z;
  private final Dense u;
  private @Nullable Run run;
  private @Nullable Workspace scope;
  private Tensor x;
  private double b;

  MethodFit(
      Method method,
      ColumnProducts design,
      CentredLoss loss,
      DualityGap.Layout layout,
      double tolerance,
      Site site) {
    this.method = method;
    this.design = design;
    this.loss = loss;
    this.site = site;
    CentredColumns columns = design.columns;
    int p = columns.count;
    variation = layout == DualityGap.Layout.DIFFERENCES;
    bound = new DualityGap(design, loss, layout, new Accuracy(tolerance, site.precision()));
    unit = loss.unit();
    factors = factors(columns, variation);
    OptionalDouble constant =
        columns.intercept ? OptionalDouble.of(factors[p]) : OptionalDouble.empty();
    misfit =
        loss.rescaled()
            .times(1.0 / columns.rows)
            .composedWith(OperatorHandle.open(columns.operator(factors, constant)));
    double[] start = new double[p + (columns.intercept ? 1 : 0)];
    Arrays.fill(start, p, start.length, loss.start / factors[p]);
    x = Tensor.wrap(start);
    w = new double[p];
    z = design.vector();
    u = design.vector();
  }

  /** Sparse columns are sized by their entries, since a rare one would else make its rows long. */
  private static double[] factors(CentredColumns columns, boolean equal) {
    int p = columns.count;
    double[] factors = new double[p + 1];
    double squares = 0;
    double entries = 0;
    int fullest = 1;
    for (int j = 0; j < p; j++) {
      factors[j] = columns.norm[j] > 0 ? Math.sqrt(columns.entries(j)) / columns.norm[j] : 0;
      squares += columns.norm[j] * columns.norm[j];
      entries += columns.entries(j);
      fullest = Math.max(fullest, columns.entries(j));
    }
    if (equal) {
      Arrays.fill(factors, squares > 0 ? Math.sqrt(entries / squares) : 1);
    }
    factors[p] = Math.sqrt((double) fullest / columns.rows);
    return factors;
  }

  @Override
  public void setPenalty(ElasticNet elasticNet) {
    bound.setPenalty(elasticNet);
    if (run != null) {
      x = run.point().copy(Precision.F64);
    }
    if (scope != null) {
      scope.close();
    }
    scope = site.workspace().scope();
    Site here = new Site(scope, site.precision());
    ProblemStatement statement = ProblemStatement.EMPTY.plus(misfit, false);
    if (!elasticNet.equals(ElasticNet.NONE)) {
      statement = statement.plus(penalty(elasticNet), false);
    }
    run = EmbeddedMethod.start(method, statement.from(WarmStart.at(x)), here);
  }

  private Oracle penalty(ElasticNet elasticNet) {
    int size = (int) x.size();
    double l1 = elasticNet.l1() / design.columns.rows / unit;
    double l2 = elasticNet.l2() / design.columns.rows;
    if (variation) {
      return new VariationPenalty(size, w.length, l1 * factors[0]);
    }
    double[] a = new double[size];
    double[] q = new double[size];
    for (int j = 0; j < w.length; j++) {
      a[j] = l1 * factors[j];
      q[j] = l2 * factors[j] * factors[j];
    }
    return new NetPenalty(Tensor.wrap(a), Tensor.wrap(q), l1 == 0);
  }

  private Run run() {
    return Objects.requireNonNull(run);
  }

  @Override
  public void step() {
    run().step();
  }

  @Override
  public void advance(int steps) {
    run().advance(steps);
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return run().stepsBetweenChecks(stepsTaken);
  }

  @Override
  public Measurement measure() {
    double[] v = point.read(run().point());
    for (int j = 0; j < w.length; j++) {
      w[j] = unit * factors[j] * v[j];
    }
    b = design.columns.intercept ? unit * factors[w.length] * v[w.length] : 0;
    design.times(w, b, z);
    return bound.measure(w, b, z, loss.gradient(z, u), u);
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return run().stall(history);
  }

  @Override
  public StallRule stallRule() {
    return run().stallRule();
  }

  @Override
  public Coefficients fit() {
    return design.columns.original(w, b + loss.offset);
  }

  @Override
  public String name() {
    return method.name();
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

  @Override
  public boolean uses(Backend backend) {
    return backend != Backend.BLAS || design.columns instanceof DenseColumns;
  }

  @Override
  public long iterationLimit() {
    return run().iterationLimit();
  }

  @Override
  public Precision precision() {
    return site.precision();
  }
}
