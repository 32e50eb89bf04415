package org.fenchel.gpu.internal;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.backend.TvArrays;
import org.fenchel.kernel.internal.backend.TvSweep;

/**
 * Launches {@code total_variation.cuh}. Iterations alternate between the caller's state and a spare
 * one, and each call of {@link #advance} ends in the caller's.
 */
final class CudaTvSweep implements TvSweep {
  /** The side of a tile of {@code TvStep}. */
  private static final int TILE = 32;

  private final Launcher launcher;
  private final TvArrays arrays;
  private final List<Dense> state = new ArrayList<>();
  private final List<Dense> spare = new ArrayList<>();
  private final int height;
  private final int width;
  private final List<Integer> layout;

  static boolean handles(TvArrays arrays) {
    Dense plane = arrays.image().get(0);
    Precision exact = arrays.exactData().get(0).precision();
    return plane.shape().rank() == 2
        && (arrays.groupSize() == 1 || arrays.groupSize() % 2 == 0)
        && arrays.exactData().stream().allMatch(channel -> channel.precision() == exact);
  }

  CudaTvSweep(Launcher launcher, TvArrays arrays) {
    this.launcher = launcher;
    this.arrays = arrays;
    height = arrays.image().get(0).rows();
    width = arrays.image().get(0).columns();
    layout = List.of(height, width, arrays.image().size(), arrays.groupSize());
    for (int channel = 0; channel < arrays.image().size(); channel++) {
      state.add(arrays.image().get(channel));
      state.addAll(arrays.field().subList(2 * channel, 2 * channel + 2));
    }
    for (Dense array : state) {
      spare.add(array.workspace().zeros(array.shape(), array.precision()));
    }
  }

  @Override
  public void advance(int count, double[] tau, double[] theta, double[] sigma) {
    long data = launcher.tables().of(arrays.data());
    long[] states = {launcher.tables().of(state), launcher.tables().of(spare)};
    for (int k = 0; k < count; k++) {
      launcher.blocks(
          "TvStep",
          Launcher.tiles(height, width, TILE),
          layout,
          data,
          states[k % 2],
          states[1 - k % 2],
          arrays.lambda(),
          tau[k],
          theta[k],
          sigma[k]);
    }
    if (count % 2 == 1) {
      for (int i = 0; i < state.size(); i++) {
        state.get(i).assign(spare.get(i));
      }
    }
  }

  @Override
  public Sums measure() {
    double[] sums =
        launcher.reduce(
            "TvMeasure",
            height * width,
            4,
            1,
            layout,
            launcher.tables().of(arrays.exactData()),
            arrays.exactData().get(0).precision() == Precision.F64,
            launcher.tables().of(state));
    return new Sums(sums[0], sums[1], sums[2], sums[3], sums[4]);
  }
}
