package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.PeriodicTv;
import org.fenchel.kernel.internal.image.Reflection;
import org.fenchel.kernel.internal.image.TvSplitting;

/** Launches {@code tv_splitting.cuh}, which needs no scratch space. */
final class CudaTvSplitting implements TvSplitting {
  private final Launcher launcher;
  private final Launcher f64;
  private final int jobs;

  /** The fields of the kernels' {@code PeriodicTv}. */
  private final List<?> term;

  CudaTvSplitting(Launcher launcher, Launcher f64, PeriodicTv term, int channels) {
    this.launcher = launcher;
    this.f64 = f64;
    TvGrid grid = TvGrid.of(term, channels);
    this.jobs = grid.jobs();
    this.term = List.of(grid.fields(), TvGrid.extents(term.scene()), term.lambda());
  }

  @Override
  public void reflect(Reflection pass, List<Dense> x, List<Dense> state, List<Dense> out) {
    Tables tables = launcher.tables();
    List<?> shrinkage = List.of(term, pass, tables.of(x), tables.of(state));
    launcher.threads("TvReflect", jobs, shrinkage, tables.of(out));
    // Only the end of a launch tells that every block has read its neighbours' old state.
    if (pass.advances()) {
      launcher.threads("TvAdvance", jobs, shrinkage);
    }
  }

  @Override
  public double variation(List<Dense> x) {
    return f64.reduce("SceneVariation", jobs, 1, 0, term, f64.tables().widened(x))[0];
  }
}
