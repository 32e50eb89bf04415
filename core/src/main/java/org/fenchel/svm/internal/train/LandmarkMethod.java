package org.fenchel.svm.internal.train;

import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.PairBlock;
import org.fenchel.svm.internal.landmark.Landmarks;
import org.fenchel.svm.internal.landmark.NystromFeatures;
import org.jspecify.annotations.Nullable;

/** Fits decision functions that are restricted to landmarks, as linear models. */
public final class LandmarkMethod extends FitMethod {
  public static final String NAME = "newton-cg";

  private static final int MOST_LANES = 4;

  /** Absent if there was no time to choose them. */
  private final @Nullable Landmarks landmarks;

  private final long bytes;
  private volatile boolean neededDoubles;

  /** Takes the memory for the kernel values that all lanes keep. */
  public LandmarkMethod(
      Optional<Landmarks> landmarks,
      long bytes,
      int mostLanes,
      Options options,
      Workspace workspace) {
    super(Math.min(MOST_LANES, mostLanes), options, workspace);
    this.landmarks = landmarks.orElse(null);
    // Which strips are kept bears on the order of sums, so it must not depend on the threads.
    this.bytes =
        landmarks.isPresent() && landmarks.get().hasSeveralPairs() ? bytes / MOST_LANES : bytes;
  }

  @Override
  public boolean usedDoubles() {
    return neededDoubles;
  }

  @Override
  Solver newSolver(Workspace own) {
    return new Lane(own);
  }

  @Override
  public int[] candidates() {
    return landmarks != null ? landmarks.all() : new int[0];
  }

  /** It keeps the features of its pair, which serve that pair's folds too. */
  private final class Lane implements Solver {
    private final Workspace own;
    private final Workspace host;
    private @Nullable NystromFeatures features;
    private int function;

    Lane(Workspace own) {
      this.own = own;
      host = own.onHost(options.threads());
    }

    /** What a lane has met before must not bear on the order of a pair's sums. */
    @Override
    public void begin(PairBlock block) {
      if (landmarks != null && landmarks.hasSeveralPairs()) {
        release();
      }
    }

    @Override
    public DecisionFit pose(
        DecisionFitter fitter, ClassPair pair, boolean[] used, double cost, FitRole role) {
      Landmarks chosen = landmarks;
      if (chosen != null && (features == null || function != fitter.formulation.index(pair))) {
        release();
        function = fitter.formulation.index(pair);
        features =
            fitter
                .driver
                .deadline()
                .attempt(
                    () -> new NystromFeatures(chosen, pair, options.precision(), bytes, host, own))
                .orElse(null);
      }
      if (features != null && features.precision() == Precision.F64) {
        neededDoubles = true;
      }
      if (features != null && features.hidesDifferences(cost)) {
        fitter.driver.warn(
            "Rounding hides some differences among the points, so there are fewer landmarks than asked for, and the model may be poor."
                + " Scale the features to about -1 to 1, or use a smaller C.");
      }
      return new LandmarkFit(fitter, features, pair, used, cost, role, own);
    }

    @Override
    public void release() {
      if (features != null) {
        features.close();
        features = null;
      }
    }
  }
}
