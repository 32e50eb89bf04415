package org.fenchel.regression.internal;

import java.util.List;
import java.util.function.UnaryOperator;
import org.fenchel.data.internal.CentredColumns;
import org.fenchel.data.internal.Coefficients;
import org.fenchel.data.internal.ColumnProducts;
import org.fenchel.data.internal.DenseColumns;
import org.fenchel.glm.internal.CentredLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.glm.internal.PathSolver;
import org.fenchel.glm.internal.bound.Accuracy;
import org.fenchel.glm.internal.bound.ColumnBasis;
import org.fenchel.glm.internal.bound.DualityGap;
import org.fenchel.glm.internal.workingset.WorkingSetNewton;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.regression.Penalty;
import org.fenchel.solver.nonsmooth.Fista;
import org.jspecify.annotations.Nullable;

/** One set of rows, prepared in a workspace, and the method that fits it for each α. */
final class RegressionTraining implements AutoCloseable {
  /** For total variation, sparse columns are summed into dense ones up to this many entries. */
  private static final double MOST_TAILS = 1 << 24;

  /** Newton's method needs far fewer steps than this for the one or two free variables. */
  private static final int NULL_STEPS = 100;

  private final RegressionTask task;
  private final Workspace scope;
  private final Workspace hostScope;
  private final Site host;
  private final CentredColumns columns;
  private final CentredLoss loss;
  private @Nullable ColumnProducts design;
  private @Nullable PathSolver penalised;

  RegressionTraining(RegressionTask task, Workspace workspace) {
    this.task = task;
    scope = workspace.scope();
    hostScope = new Workspace(workspace.backend(), workspace.kernels().host(), List.of()).scope();
    host = new Site(hostScope, Precision.F64);
    columns = task.x().centredColumns(task.intercept(), task.standardize());
    loss = task.dataTerm(host);
  }

  private ColumnProducts design() {
    if (design == null) {
      design = new ColumnProducts(columns, scope, host);
    }
    return design;
  }

  private boolean isVariation() {
    return task.penalty().type() == Penalty.Type.TV;
  }

  /**
   * Returns the least α at which every penalised coefficient or difference is zero. A ridge has
   * none, and gets the trace of the loss's Hessian, which at least halves every direction.
   */
  double largestAlpha() {
    if (task.penalty().l1Ratio() == 0) {
      double trace = 0;
      for (double norm : columns.norm) {
        trace += norm * norm;
      }
      return loss.datafit.smoothness() * trace / columns.rows;
    }
    CentredColumns free =
        isVariation()
            ? columns.tails(Math.min(1, columns.count))
            : new DenseColumns(new double[0], columns.rows, 0, columns.intercept, false);
    WorkingSetNewton flat =
        new WorkingSetNewton(
            new ColumnProducts(free, hostScope, host),
            loss,
            DualityGap.Layout.NOTHING,
            new Accuracy(1e-13, Precision.F64),
            UnaryOperator.identity());
    flat.setPenalty(ElasticNet.NONE);
    for (int i = 0; i < NULL_STEPS && !flat.isSolved(); i++) {
      flat.step();
      Deadline.poll(100L * columns.rows);
    }
    flat.step();
    double[] products = new double[columns.count];
    design().correlate(flat.slopes(), products);
    double largest = 0;
    double product = 0;
    for (int j = columns.count - 1; j >= free.count; j--) {
      product = products[j] + (isVariation() ? product : 0);
      largest = Math.max(largest, Math.abs(product));
    }
    // Rounded up, so that the first fit of a path is exactly the flat one.
    return largest / columns.rows / task.penalty().l1Ratio() * (1 + 1e-12);
  }

  /** Returns the method, set to a weight. It starts where the one for the last weight ended. */
  PathSolver fitter(double alpha, double tolerance, Precision precision) {
    PathSolver fitter;
    if (alpha == 0) {
      fitter = unpenalised(tolerance, precision);
    } else {
      penalised = penalised != null ? penalised : penalised(tolerance, precision);
      fitter = penalised;
    }
    fitter.setPenalty(task.settings().elasticNet(alpha * columns.rows));
    return fitter;
  }

  private PathSolver unpenalised(double tolerance, Precision precision) {
    if (task.method() != null) {
      return new MethodFit(
          task.method(),
          design(),
          loss,
          DualityGap.Layout.NOTHING,
          tolerance,
          new Site(scope, precision));
    }
    if (!loss.isSquared()) {
      return new WorkingSetNewton(
          design(),
          loss,
          DualityGap.Layout.NOTHING,
          new Accuracy(tolerance, Precision.F64),
          UnaryOperator.identity());
    }
    return ColumnBasis.isAffordable(columns)
        ? new QrFit(task.x(), task.y(), columns, loss, tolerance, host)
        : new Cgls(design(), loss, tolerance);
  }

  private PathSolver penalised(double tolerance, Precision precision) {
    boolean staysSparse =
        isVariation()
            && task.x().dense().isEmpty()
            && (double) columns.rows * columns.count > MOST_TAILS;
    if (task.method() != null || staysSparse) {
      return new MethodFit(
          task.method() != null ? task.method() : new Fista(),
          design(),
          loss,
          isVariation() ? DualityGap.Layout.DIFFERENCES : DualityGap.Layout.COEFFICIENTS,
          tolerance,
          new Site(scope, precision));
    }
    Accuracy accuracy = new Accuracy(tolerance, Precision.F64);
    if (!isVariation()) {
      return new WorkingSetNewton(
          design(), loss, DualityGap.Layout.COEFFICIENTS, accuracy, UnaryOperator.identity());
    }
    ColumnProducts tails = new ColumnProducts(columns.tails(columns.count), scope, host);
    return new WorkingSetNewton(tails, loss, DualityGap.Layout.STEPS, accuracy, this::summed);
  }

  private Coefficients summed(Coefficients steps) {
    double[] w = steps.w();
    for (int j = 1; j < w.length; j++) {
      w[j] += w[j - 1];
    }
    return columns.original(w, steps.b());
  }

  @Override
  public void close() {
    scope.close();
    hostScope.close();
  }
}
