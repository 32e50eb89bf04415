package org.fenchel.imaging;

import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.operator.internal.Gradient;
import org.fenchel.solver.internal.ChambollePock;
import org.fenchel.solver.internal.Composite;
import org.fenchel.solver.internal.Iteration;
import org.jspecify.annotations.Nullable;

/** Chambolle-Pock on one denoising problem, with the iterates that it works on. */
final class TvRun {
  private static final double FIRST_STEP = 1;

  private final Composite problem;
  private final Workspace workspace;
  private final Tensor image;
  private final Tensor field;
  private final ChambollePock method;

  /** Starts from the noisy image and a zero dual field. */
  TvRun(Tensor noisy, double lambda, int groupSize, Precision precision, Workspace workspace) {
    this(
        new Composite(
            new SquaredDistance(1, noisy),
            new GroupNorm(lambda, groupSize),
            new Gradient(noisy.shape(), noisy.blocks().size())),
        noisy,
        null,
        precision,
        workspace);
  }

  private TvRun(
      Composite problem,
      Tensor start,
      @Nullable Tensor dualStart,
      Precision precision,
      Workspace workspace) {
    this.problem = problem;
    this.workspace = workspace;
    this.image = workspace.zerosLike(start, precision);
    this.field = new Site(workspace, precision).zeros(problem.operator().output());
    image.assign(workspace.place(start, start.precision()));
    if (dualStart != null) {
      field.assign(dualStart);
    }
    this.method = new ChambollePock(problem, image, field, FIRST_STEP, workspace);
  }

  /**
   * Forecasts a solve. It holds the data twice and the three iterates twice at most. An iteration
   * reads four arrays and writes three, and photographs take about {@code 1.4/√tolerance} of them.
   */
  static Workload workload(Tensor noisy, double lambda, Precision precision, double tolerance) {
    long array = noisy.size() * precision.bytes();
    double iterations = lambda == 0 ? 0 : 1.4 / Math.sqrt(Math.max(tolerance, 1e-10));
    return new Workload(
        precision,
        7 * array + noisy.size() * noisy.precision().bytes(),
        0,
        7 * iterations * array,
        0);
  }

  /** Returns a run that goes on from this one's iterates in {@code f64}. */
  TvRun inDoublePrecision() {
    return new TvRun(problem, image, field, Precision.F64, workspace);
  }

  Iteration method() {
    return method;
  }

  Tensor image() {
    return image;
  }
}
