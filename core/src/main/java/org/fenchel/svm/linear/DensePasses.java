package org.fenchel.svm.linear;

import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.Rows;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Passes over dense data as matrix products on the back end, with a column for each problem.
 *
 * <p>The margins and gradients from which a certificate comes are {@code f64}. Products with the
 * Hessian only steer, so they take the working precision, and move nothing the size of the points
 * to or from a device.
 */
final class DensePasses implements Passes {
  /** Reading an element from memory takes about as long as so many flops of a square GEMM. */
  private static final double FLOPS_PER_READ = 40;

  private static final int ROWS_PER_TASK = 2048;

  private final DenseMatrix matrix;
  private final Workspace workspace;
  private final Workers workers;
  private final int points;
  private final int width;
  private final int problems;
  private final Mirror exactVectors;
  private final Mirror exactSums;
  private final Mirror exactMargins;
  private final Mirror vectors;
  private final Mirror images;
  private final Mirror margins;
  private final Mirror curvatures;
  private final Indices[] curved;
  private @Nullable Preconditioners preconditioners;

  /** The curvatures again, a row for each problem, with only those of its curved points. */
  private final Mirror packedCurvatures;

  DensePasses(DenseMatrix matrix, int problems, Workspace workspace) {
    this.matrix = matrix;
    this.workspace = workspace;
    this.problems = problems;
    workers = matrix.design().workers();
    points = matrix.design().count();
    width = matrix.design().width();
    Precision precision = matrix.working().precision();
    exactVectors = new Mirror(problems, width, Precision.F64, workspace);
    exactSums = new Mirror(problems, width, Precision.F64, workspace);
    exactMargins = new Mirror(matrix.blockRows(), problems, Precision.F64, workspace);
    vectors = new Mirror(problems, width, precision, workspace);
    images = new Mirror(problems, width, precision, workspace);
    margins = new Mirror(points, problems, precision, workspace);
    curvatures = new Mirror(points, problems, precision, workspace);
    packedCurvatures = new Mirror(problems, points, precision, workspace);
    curved = new Indices[problems];
    for (int slot = 0; slot < problems; slot++) {
      curved[slot] = workspace.indices(points);
    }
  }

  @Override
  public void evaluate(List<NewtonState> states) {
    for (NewtonState state : states) {
      exactVectors.host.set(state.slot * width, state.problem.w);
    }
    Dense w = exactVectors.upload(problems);
    for (int first = 0; first < points; first += matrix.blockRows()) {
      Dense block = matrix.exactBlock(first);
      int top = first;
      times(block, w, exactMargins.device.slice(0, block.rows()));
      exactMargins.download(block.rows());
      int tasks = (block.rows() + ROWS_PER_TASK - 1) / ROWS_PER_TASK;
      workers.run(
          tasks * states.size(),
          (seat, task) -> {
            int from = task % tasks * ROWS_PER_TASK;
            toMultipliers(
                states.get(task / tasks), top, from, Math.min(block.rows(), from + ROWS_PER_TASK));
          });
      transposeTimes(
          block, exactMargins.upload(block.rows()), first == 0 ? 0 : 1, exactSums.device);
    }
    exactSums.download(problems);
    for (NewtonState state : states) {
      exactSums.readRow(state.slot, state.problem.pull);
    }
  }

  /** Takes a problem's margins from a block, and leaves its multipliers in their place. */
  private void toMultipliers(NewtonState state, int top, int from, int to) {
    Subproblem problem = state.problem;
    double[] block = exactMargins.host.doubles();
    for (int r = from; r < to; r++) {
      int at = r * problems + state.slot;
      problem.z[top + r] = block[at];
      problem.beta[top + r] = problem.loss.multiplier(top + r, block[at]);
      block[at] = problem.beta[top + r];
    }
  }

  @Override
  public void reevaluate(List<NewtonState> states) {
    evaluate(states);
  }

  @Override
  public boolean estimate(List<NewtonState> states) {
    if (matrix.working().precision() == Precision.F64) {
      return false;
    }
    workers.run(
        (points + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
        (seat, task) -> {
          for (NewtonState state : states) {
            takeMultipliers(
                state, task * ROWS_PER_TASK, Math.min(points, (task + 1) * ROWS_PER_TASK));
          }
        });
    transposeTimes(matrix.working(), margins.upload(points), 0, images.device);
    images.download(problems);
    for (NewtonState state : states) {
      images.readRow(state.slot, state.problem.pull);
    }
    return true;
  }

  private void takeMultipliers(NewtonState state, int from, int to) {
    Subproblem problem = state.problem;
    for (int i = from; i < to; i++) {
      problem.beta[i] = problem.loss.multiplier(i, problem.z[i]);
      margins.host.set(i * problems + state.slot, problem.beta[i]);
    }
  }

  /** {@code out = X·Vᵀ}. */
  private void times(Dense x, Dense v, Dense out) {
    if (problems == 1 && width >= 64) {
      Products.gemv(1, x, false, v, 0, out);
    } else {
      Products.gemm(1, x, false, v, true, 0, out);
    }
  }

  /** {@code out = Uᵀ·X + β·out}. */
  private void transposeTimes(Dense x, Dense u, double beta, Dense out) {
    if (problems == 1) {
      Products.gemv(1, x, true, u, beta, out);
    } else {
      Products.gemm(1, u, true, x, false, beta, out);
    }
  }

  @Override
  public void curve(List<NewtonState> states) {
    workers.run(
        (points + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
        (seat, task) -> {
          for (NewtonState state : states) {
            layOut(state, task * ROWS_PER_TASK, Math.min(points, (task + 1) * ROWS_PER_TASK));
          }
        });
    for (NewtonState state : states) {
      curved[state.slot].write(state.curved, state.curvedCount);
    }
    curvatures.upload(points);
    packedCurvatures.upload(problems);
    if (preconditioners == null && SampledHessian.suits(matrix.design())) {
      preconditioners = new Preconditioners(matrix, problems, workspace);
    }
    if (preconditioners != null) {
      preconditioners.update(states);
    }
  }

  private void layOut(NewtonState state, int from, int to) {
    for (int i = from; i < to; i++) {
      curvatures.host.set(i * problems + state.slot, state.curvature[i]);
    }
    for (int k = from; k < Math.min(to, state.curvedCount); k++) {
      packedCurvatures.host.set(state.slot * points + k, state.curvature[state.curved[k]]);
    }
  }

  @Override
  public void hessianTimes(List<NewtonState> states) {
    long curvedRows = 0;
    for (NewtonState state : states) {
      curvedRows += state.curvedCount;
      vectors.host.set(state.slot * width, state.direction);
    }
    Dense v = vectors.upload(problems);
    // Each problem reads its own curved rows, if that is less than all reading all rows together.
    boolean byRows = curvedRows < 0.75 * points * (1 + problems / 16.0);
    if (byRows) {
      images.device.fill(0);
      for (NewtonState state : states) {
        timesCurvedRows(state, v);
      }
    } else {
      times(matrix.working(), v, margins.device);
      margins.device.multiply(margins.device, curvatures.device);
      transposeTimes(matrix.working(), margins.device, 0, images.device);
    }
    images.download(problems);
    for (NewtonState state : states) {
      images.readRow(state.slot, state.image);
      if (preconditioners != null) {
        double rows = byRows ? state.curvedCount : points * (1.0 + problems / 16.0) / states.size();
        preconditioners.charge(state, FLOPS_PER_READ * width * (2 * rows + 2 * width));
      }
    }
  }

  private void timesCurvedRows(NewtonState state, Dense v) {
    if (state.curvedCount == 0) {
      return;
    }
    Indices rows = curved[state.slot].slice(0, state.curvedCount);
    Shape shape = Shape.of(state.curvedCount);
    Dense u = margins.device.view(0, shape);
    Rows.times(matrix.working(), rows, v.slice(state.slot, state.slot + 1), u);
    u.multiply(u, packedCurvatures.device.view(state.slot * points, shape));
    Rows.addScaled(1, matrix.working(), rows, u, images.device.slice(state.slot, state.slot + 1));
  }

  @Override
  public void precondition(List<NewtonState> states) {
    for (NewtonState state : states) {
      if (preconditioners != null) {
        preconditioners.apply(state);
      } else {
        System.arraycopy(state.residual, 0, state.image, 0, width);
      }
    }
  }

  @Override
  public void stepMargins(List<NewtonState> states) {
    for (NewtonState state : states) {
      vectors.host.set(state.slot * width, state.step);
    }
    times(matrix.working(), vectors.upload(problems), margins.device);
    margins.download(points);
    workers.run(
        states.size(),
        (seat, k) -> {
          NewtonState state = states.get(k);
          for (int i = 0; i < points; i++) {
            state.stepMargins[i] = margins.host.get(i * problems + state.slot);
          }
        });
  }

  /** With factors, that norm is close to the one in which the objective falls. */
  @Override
  public double forcing() {
    return preconditioners != null ? 0.25 : 0.1;
  }

  /** With factors, a long run of steps says that it is time for new ones. */
  @Override
  public int patience() {
    return preconditioners != null ? 25 : 500;
  }

  /** Matrix products do several multiply-adds in the time of one. */
  @Override
  public long work() {
    return points * (width / 4L + 4);
  }
}
