package org.fenchel.gpu.internal;

import java.util.List;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvMeter;

/** Launches {@code tv_meter.cuh}. */
record CudaTvMeter(Launcher launcher, TvArrays arrays, TvMeter.Margins margins) implements TvMeter {
  @Override
  public Sums sums(PixelFit bounding, double scale) {
    boolean plain = arrays.fit().isPlain() && bounding.isPlain();
    TvGrid grid = TvGrid.of(arrays);
    double[] sums =
        launcher.reduce(
            plain ? "PlainTvMeasure" : "TvMeasure",
            grid.jobs(),
            3,
            plain ? 1 : 3,
            grid.fields(),
            List.of(margins.before(), margins.behind(), margins.above(), margins.below()),
            arrays.fit(),
            bounding,
            scale,
            launcher.tables().widened(arrays.exactData()),
            CudaTvSweep.state(launcher.tables(), arrays.image(), arrays.field()));
    return new Sums(sums[0], sums[1], sums[2], sums[3], plain ? 0 : sums[4], plain ? 0 : sums[5]);
  }
}
