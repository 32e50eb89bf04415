package org.fenchel.glm.internal.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fenchel.data.internal.DeviceDesign;
import org.fenchel.glm.internal.GlmProblem;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Csr;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.MirroredMatrix;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * Passes over the data as matrix products on the back end, with a column for each problem. They
 * serve dense data, and on a GPU sparse data too.
 *
 * <p>The margins and gradients from which a certificate comes are {@code f64}. Products with the
 * Hessian only steer, so they take the working precision. On a GPU the vectors of conjugate
 * gradients stay there too.
 */
public final class ProductPasses implements DataPasses {
  /** Reading an element from memory takes about as long as so many flops of a square GEMM. */
  private static final double FLOPS_PER_READ = 40;

  /** Beside a factorisation on the host, a GPU makes products so many times cheaper. */
  private static final double GPU_SPEED = 8;

  private static final int ROWS_PER_TASK = 2048;

  /** On the host, a strip of so many elements is still in the cache for its second product. */
  private static final int STRIP_ELEMENTS = 1 << 20;

  private final DeviceDesign matrix;
  private final Workspace workspace;
  private final Workers workers;
  private final int points;
  private final int width;
  private final int problems;
  private final int stripRows;
  private final MirroredMatrix exactVectors;
  private final MirroredMatrix exactSums;
  private final MirroredMatrix exactMargins;
  private final @Nullable SparseProducts sparse;
  private final MirroredMatrix vectors;
  private final MirroredMatrix images;
  private final MirroredMatrix margins;
  private final MirroredMatrix curvatures;
  private final Indices[] activeRows;
  private @Nullable Preconditioners preconditioners;

  /** The curvatures again, a row for each problem, with only those of its curved points. */
  private final MirroredMatrix packedCurvatures;

  public ProductPasses(DeviceDesign matrix, int problems, Workspace workspace) {
    this.matrix = matrix;
    this.workspace = workspace;
    this.problems = problems;
    workers = matrix.design().workers();
    points = matrix.design().count();
    width = matrix.design().width();
    stripRows = workspace.isOnHost() ? Math.max(512, STRIP_ELEMENTS / width) : points;
    Precision precision = matrix.working().precision();
    sparse =
        matrix.working() instanceof Csr ? new SparseProducts(matrix, problems, workspace) : null;
    exactVectors = new MirroredMatrix(problems, width, Precision.F64, workspace);
    exactSums = new MirroredMatrix(problems, width, Precision.F64, workspace);
    exactMargins = new MirroredMatrix(matrix.blockRows(), problems, Precision.F64, workspace);
    vectors = new MirroredMatrix(problems, width, precision, workspace);
    images = new MirroredMatrix(problems, width, precision, workspace);
    margins = new MirroredMatrix(points, problems, precision, workspace);
    curvatures = new MirroredMatrix(points, problems, precision, workspace);
    packedCurvatures = new MirroredMatrix(problems, points, precision, workspace);
    activeRows = new Indices[problems];
    for (int slot = 0; slot < problems; slot++) {
      activeRows[slot] = workspace.indices(points);
    }
  }

  @Override
  public Optional<Workspace> device() {
    return workspace.isOnHost() ? Optional.empty() : Optional.of(workspace);
  }

  @Override
  public void evaluate(List<NewtonState> states) {
    for (NewtonState state : states) {
      exactVectors.host.set(state.slot * width, state.problem.w.doubles());
    }
    Dense w = exactVectors.upload(problems);
    boolean origin = states.stream().allMatch(state -> state.problem.w.normInfinity() == 0);
    for (int first = 0; first < points; first += matrix.blockRows()) {
      Matrix block = matrix.exactBlock(first);
      int top = first;
      if (origin) {
        Arrays.fill(exactMargins.host.doubles(), 0);
      } else {
        times(block, w, exactMargins.device.slice(0, block.rows()));
        exactMargins.download(block.rows());
      }
      workers.run(states.size(), (worker, k) -> toMultipliers(states.get(k), top, block.rows()));
      transposeTimes(
          block, exactMargins.upload(block.rows()), first == 0 ? 0 : 1, exactSums.device);
    }
    exactSums.download(problems);
    for (NewtonState state : states) {
      exactSums.readRow(state.slot, state.problem.xTBeta.doubles());
    }
  }

  /** Takes a problem's margins from a block, and leaves its multipliers in their place. */
  private void toMultipliers(NewtonState state, int top, int count) {
    GlmProblem problem = state.problem;
    double[] block = exactMargins.host.doubles();
    double[] z = problem.z.doubles();
    double[] beta = problem.beta.doubles();
    for (int r = 0; r < count; r++) {
      z[top + r] = block[r * problems + state.slot];
    }
    problem.loss.multipliers(problem.z, problem.beta, top, top + count);
    for (int r = 0; r < count; r++) {
      block[r * problems + state.slot] = beta[top + r];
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
    workers.run(states.size(), (worker, k) -> states.get(k).problem.updateMultipliers());
    workers.run(
        (points + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
        (worker, task) -> {
          for (NewtonState state : states) {
            layOutMultipliers(
                state, task * ROWS_PER_TASK, Math.min(points, (task + 1) * ROWS_PER_TASK));
          }
        });
    transposeTimes(matrix.working(), margins.upload(points), 0, images.device);
    images.download(problems);
    for (NewtonState state : states) {
      images.readRow(state.slot, state.problem.xTBeta.doubles());
    }
    return true;
  }

  private void layOutMultipliers(NewtonState state, int from, int to) {
    double[] beta = state.problem.beta.doubles();
    for (int i = from; i < to; i++) {
      margins.host.set(i * problems + state.slot, beta[i]);
    }
  }

  /** {@code out = X·Vᵀ}. */
  private void times(Matrix x, Dense v, Dense out) {
    if (sparse != null) {
      sparse.times(v, out);
    } else if (problems == 1 && width >= 64) {
      Products.gemv(1, (Dense) x, false, v, 0, out);
    } else {
      Products.gemm(1, (Dense) x, false, v, true, 0, out);
    }
  }

  /** {@code out = Uᵀ·X + β·out}. Sparse data is one block, so its {@code β} is 0. */
  private void transposeTimes(Matrix x, Dense u, double beta, Dense out) {
    if (sparse != null) {
      sparse.transposeTimes(u, out);
    } else if (problems == 1) {
      Products.gemv(1, (Dense) x, true, u, beta, out);
    } else {
      Products.gemm(1, u, true, (Dense) x, false, beta, out);
    }
  }

  @Override
  public void updateCurvature(List<NewtonState> states) {
    workers.run(
        (points + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
        (worker, task) -> {
          for (NewtonState state : states) {
            layOut(state, task * ROWS_PER_TASK, Math.min(points, (task + 1) * ROWS_PER_TASK));
          }
        });
    for (NewtonState state : states) {
      activeRows[state.slot].write(state.activeRows, state.activeCount);
    }
    curvatures.upload(points);
    packedCurvatures.upload(problems);
    if (preconditioners == null && SampledHessian.suits(matrix.design())) {
      preconditioners =
          new Preconditioners(matrix, problems, Preconditioners.ROWS_PER_FEATURE, workspace);
    }
    if (preconditioners != null) {
      preconditioners.update(states);
    } else if (sparse != null) {
      sparse.updateDiagonals(curvatures.device);
    }
  }

  private void layOut(NewtonState state, int from, int to) {
    for (int i = from; i < to; i++) {
      curvatures.host.set(i * problems + state.slot, state.curvature[i]);
    }
    for (int k = from; k < Math.min(to, state.activeCount); k++) {
      packedCurvatures.host.set(state.slot * points + k, state.curvature[state.activeRows[k]]);
    }
  }

  @Override
  public void hessianTimes(List<NewtonState> states) {
    long curvedRows = 0;
    for (NewtonState state : states) {
      curvedRows += state.activeCount;
      row(vectors.device, state).assign(state.cg().p);
    }
    Dense v = vectors.device;
    // Each problem reads its own curved rows, if that is less than all reading all rows together.
    boolean byRows = sparse == null && curvedRows < 0.75 * points * (1 + problems / 16.0);
    if (byRows) {
      images.device.fill(0);
      for (NewtonState state : states) {
        timesCurvedRows(state, v);
      }
    } else {
      for (int top = 0; top < points; top += stripRows) {
        int end = Math.min(points, top + stripRows);
        Matrix strip =
            matrix.working() instanceof Dense all ? all.slice(top, end) : matrix.working();
        Dense u = margins.device.slice(top, end);
        times(strip, v, u);
        u.multiply(u, curvatures.device.slice(top, end));
        transposeTimes(strip, u, top == 0 ? 0 : 1, images.device);
      }
    }
    for (NewtonState state : states) {
      state.cg().image.assign(row(images.device, state));
      if (preconditioners != null) {
        double rows = byRows ? state.activeCount : points * (1.0 + problems / 16.0) / states.size();
        double flops = FLOPS_PER_READ * width * (2 * rows + 2 * width);
        preconditioners.charge(state, workspace.isOnHost() ? flops : flops / GPU_SPEED);
      }
    }
  }

  private Dense row(Dense byProblem, NewtonState state) {
    return byProblem.view(state.slot * width, Shape.of(width));
  }

  private void timesCurvedRows(NewtonState state, Dense v) {
    for (int top = 0; top < state.activeCount; top += stripRows) {
      int count = Math.min(stripRows, state.activeCount - top);
      Indices rows = activeRows[state.slot].slice(top, top + count);
      Shape shape = Shape.of(count);
      Dense u = margins.device.view(0, shape);
      RowProducts.times(matrix.working(), rows, v.slice(state.slot, state.slot + 1), u);
      u.multiply(u, packedCurvatures.device.view(state.slot * points + top, shape));
      RowProducts.addScaled(
          1, matrix.working(), rows, u, images.device.slice(state.slot, state.slot + 1));
    }
  }

  @Override
  public void precondition(List<NewtonState> states) {
    Preconditioners factors = preconditioners;
    if (factors != null && workspace.isOnHost()) {
      workers.run(states.size(), (worker, k) -> factors.apply(states.get(k)));
      return;
    }
    for (NewtonState state : states) {
      if (factors != null) {
        factors.applyOnDevice(state);
      } else if (sparse != null) {
        state.cg().image.divide(state.cg().r, row(sparse.diagonals(), state));
      } else {
        state.cg().image.assign(state.cg().r);
      }
    }
  }

  @Override
  public void stepMargins(List<NewtonState> states) {
    for (NewtonState state : states) {
      vectors.host.set(state.slot * width, state.step.doubles());
    }
    times(matrix.working(), vectors.upload(problems), margins.device);
    margins.download(points);
    workers.run(
        states.size(),
        (worker, k) -> {
          NewtonState state = states.get(k);
          double[] stepMargins = state.stepMargins.doubles();
          for (int i = 0; i < points; i++) {
            stepMargins[i] = margins.host.get(i * problems + state.slot);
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
    return sparse != null ? matrix.design().rows().work() : points * (width / 4L + 4);
  }
}
