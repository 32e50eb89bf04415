package org.fenchel.regression.internal;

import java.util.List;
import java.util.function.UnaryOperator;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.regression.Penalty;
import org.fenchel.solver.nonsmooth.Fista;
import org.jspecify.annotations.Nullable;

/** One set of rows, prepared in a workspace, and the method that fits it for each α. */
final class Training implements AutoCloseable {
  /** For total variation, sparse columns are summed into dense ones up to this many entries. */
  private static final double MOST_TAILS = 1 << 24;

  /** Newton's method needs far fewer steps than this for the one or two free variables. */
  private static final int NULL_STEPS = 100;

  private final Task task;
  private final Workspace scope;
  private final Workspace hostScope;
  private final Site host;
  private final Columns columns;
  private final RowLoss loss;
  private @Nullable Design design;
  private @Nullable Fitter penalised;

  Training(Task task, Workspace workspace) {
    this.task = task;
    scope = workspace.scope();
    hostScope = new Workspace(workspace.backend(), workspace.kernels().host(), List.of()).scope();
    host = new Site(hostScope, Precision.F64);
    columns = Columns.of(task.x(), task.intercept(), task.standardize());
    loss = new RowLoss(task.loss(), task.y(), task.intercept(), host);
  }

  private Design design() {
    if (design == null) {
      design = new Design(columns, scope, host);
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
      return loss.smoothness() * trace / columns.rows;
    }
    Columns free =
        isVariation()
            ? columns.tails(Math.min(1, columns.count))
            : new DenseColumns(new double[0], columns.rows, 0, columns.intercept, false);
    ProxNewton flat =
        new ProxNewton(
            new Design(free, hostScope, host),
            loss,
            DualBound.Layout.NOTHING,
            new Accuracy(1e-13, Precision.F64),
            UnaryOperator.identity());
    flat.weigh(Strength.NONE);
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
  Fitter fitter(double alpha, double tolerance, Precision precision) {
    Fitter fitter;
    if (alpha == 0) {
      fitter = unpenalised(tolerance, precision);
    } else {
      penalised = penalised != null ? penalised : penalised(tolerance, precision);
      fitter = penalised;
    }
    double total = alpha * columns.rows;
    fitter.weigh(
        new Strength(total * task.penalty().l1Ratio(), total * (1 - task.penalty().l1Ratio())));
    return fitter;
  }

  private Fitter unpenalised(double tolerance, Precision precision) {
    if (task.method() != null) {
      return new MethodFit(
          task.method(),
          design(),
          loss,
          DualBound.Layout.NOTHING,
          tolerance,
          new Site(scope, precision));
    }
    if (!loss.isSquared()) {
      return new ProxNewton(
          design(),
          loss,
          DualBound.Layout.NOTHING,
          new Accuracy(tolerance, Precision.F64),
          UnaryOperator.identity());
    }
    return ColumnBasis.isAffordable(columns)
        ? new QrFit(task.x(), task.y(), columns, loss, tolerance, host)
        : new Cgls(design(), loss, tolerance);
  }

  private Fitter penalised(double tolerance, Precision precision) {
    boolean staysSparse =
        isVariation() && !task.x().isDense() && (double) columns.rows * columns.count > MOST_TAILS;
    if (task.method() != null || staysSparse) {
      return new MethodFit(
          task.method() != null ? task.method() : new Fista(),
          design(),
          loss,
          isVariation() ? DualBound.Layout.DIFFERENCES : DualBound.Layout.COEFFICIENTS,
          tolerance,
          new Site(scope, precision));
    }
    Accuracy accuracy = new Accuracy(tolerance, Precision.F64);
    if (!isVariation()) {
      return new ProxNewton(
          design(), loss, DualBound.Layout.COEFFICIENTS, accuracy, UnaryOperator.identity());
    }
    Design tails = new Design(columns.tails(columns.count), scope, host);
    return new ProxNewton(tails, loss, DualBound.Layout.STEPS, accuracy, this::summed);
  }

  private Fit summed(Fit steps) {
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
