package org.fenchel.imaging.internal.tile;

import org.fenchel.imaging.PixelSource;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.internal.proximal.PrimalWeight;

/** The {@link PrimalWeight} of a state on disk, which watches short projections of it. */
final class StoredBalance {
  private final TvState state;
  private final Dense image;
  private final Dense field;
  private final PrimalWeight weight;

  /** Starts from a primal step. */
  StoredBalance(TvState state, double primalStep, double dualUnit, Workspace workspace) {
    PixelSource source = state.source();
    long strip = Math.min(source.extent().size(), state.settings().stripPixels(source) / 4);
    Shape shape = Shape.of((int) Math.max(source.extent().width(), strip));
    this.state = state;
    this.image = Dense.onHost(shape, Precision.F64);
    this.field = Dense.onHost(shape, Precision.F64);
    state.project(image, field);
    this.weight =
        new PrimalWeight(
            new Site(workspace.forOneTask(), Precision.F64), primalStep, image, field, dualUnit);
  }

  /** Counts the steps of a round, and returns the primal step for the next. */
  double after(int steps) {
    if (steps >= weight.stepsToChange()) {
      state.project(image, field);
    }
    weight.update(steps);
    return weight.ratio();
  }
}
