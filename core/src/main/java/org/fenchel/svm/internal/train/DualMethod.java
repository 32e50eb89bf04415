package org.fenchel.svm.internal.train;

import java.util.function.Function;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;
import org.fenchel.svm.internal.dual.CachePlan;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.Decomposition;
import org.fenchel.svm.internal.dual.ExactKernel;
import org.fenchel.svm.internal.dual.ExactScores;
import org.fenchel.svm.internal.dual.KernelMatrix;
import org.fenchel.svm.internal.dual.KernelValues;
import org.fenchel.svm.internal.dual.PairBlock;
import org.fenchel.svm.internal.dual.SmallPairs;
import org.jspecify.annotations.Nullable;

/** Fits decision functions by their exact duals. */
public final class DualMethod extends FitMethod {
  /** Without an iteration limit, a function still unsolved after this many steps has stalled. */
  private static final long MAX_PAIR_STEPS = 30_000_000;

  private final Formulation formulation;
  private final Kernel kernel;
  private final CachePlan plan;
  private final boolean shrinking;
  private volatile boolean solvedSmall;
  private volatile boolean decomposed;

  /** The kernel among the training points, and how a workspace gets it for certificates. */
  public record Kernel(
      KernelValues values, Function<Workspace, ExactKernel> exact, boolean convex) {}

  public DualMethod(
      Formulation formulation,
      Kernel kernel,
      CachePlan plan,
      boolean shrinking,
      Options options,
      Workspace workspace) {
    super(plan.lanes(), options, workspace);
    this.formulation = formulation;
    this.kernel = kernel;
    this.plan = plan;
    this.shrinking = shrinking;
  }

  @Override
  Solver newSolver(Workspace own) {
    return new Lane(own);
  }

  @Override
  public int[] candidates() {
    return Ranges.of(0, formulation.classes().rows().length);
  }

  @Override
  public boolean usedDoubles() {
    return kernel.values().precision() == Precision.F64 || (solvedSmall && !decomposed);
  }

  /** The memory of one thread's problems. Each kind takes its own when it is first met. */
  private final class Lane implements Solver {
    private final ExactScores exact;
    private @Nullable KernelMatrix matrix;
    private @Nullable SmallPairs small;
    private @Nullable PairBlock block;
    private @Nullable SmallFit fit;

    Lane(Workspace own) {
      exact = new ExactScores(kernel.exact().apply(own), own);
    }

    @Override
    public void begin(PairBlock next) {
      block = next;
      fit = null;
      if (matrix != null) {
        matrix.beginBlock();
      }
    }

    @Override
    public DecisionFit pose(
        DecisionFitter fitter, ClassPair pair, boolean[] used, double cost, FitRole role) {
      if (block == null || !block.isSmall() || fitter.driver.needsOrder()) {
        return decompose(fitter, pair, used, cost, role);
      }
      if (small == null) {
        solvedSmall = true;
        small = new SmallPairs(formulation.classes(), exact, formulation.groups(), kernel.convex());
      }
      if (fit == null) {
        small.load(block);
        fit = new SmallFit(fitter, small, kernel.convex(), this::decompose, pair);
      }
      return fit.pose(pair, used, cost, role);
    }

    @Override
    public void release() {
      exact.kernel().close();
    }

    private DecisionFit decompose(
        DecisionFitter fitter, ClassPair pair, boolean[] used, double cost, FitRole role) {
      Classes classes = formulation.classes();
      if (matrix == null) {
        decomposed = true;
        matrix =
            new KernelMatrix(kernel.values(), classes, plan, options.threads(), exact.workspace());
      }
      long maxPairSteps =
          options.maxIterations().isPresent()
              ? Long.MAX_VALUE
              : Math.max(MAX_PAIR_STEPS, 1000L * classes.rows().length);
      StopCriteria criteria = fitter.criteria;
      Decomposition.Settings settings =
          new Decomposition.Settings(
              exact,
              criteria.certifies(role),
              kernel.convex(),
              shrinking,
              maxPairSteps,
              criteria.tolerance().isPresent() && !criteria.custom(),
              fitter.wideGap);
      return new DualFit(fitter, matrix, settings, pair, used, cost, role);
    }
  }
}
