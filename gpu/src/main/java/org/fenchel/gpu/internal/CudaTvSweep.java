package org.fenchel.gpu.internal;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;

/**
 * Launches {@code total_variation.cuh} or {@code total_variation_volume.cuh}. Iterations alternate
 * between the caller's state and a spare one, and each call of {@link #advance} ends in the
 * caller's.
 */
final class CudaTvSweep implements TvSweep {
  /** The side of a tile of {@code TvStep}. */
  private static final int TILE = 32;

  /** The slices and the rows of a brick of {@code TvVolumeStep}, which is a warp wide. */
  private static final int BRICK = 8;

  private final Launcher launcher;
  private final TvArrays arrays;
  private final List<Dense> state = new ArrayList<>();
  private final List<Dense> spare = new ArrayList<>();
  private final boolean volume;
  private final long blocks;
  private final int measuredParts;

  /** The leading fields of both kernels. */
  private final List<Number> layout;

  static boolean handles(TvArrays arrays) {
    Precision exact = arrays.exactData().get(0).precision();
    return arrays.isRegular()
        && arrays.exactData().stream().allMatch(channel -> channel.precision() == exact);
  }

  CudaTvSweep(Launcher launcher, TvArrays arrays) {
    this.launcher = launcher;
    this.arrays = arrays;
    Shape shape = arrays.image().get(0).shape();
    int rank = shape.rank();
    int height = shape.extent(rank - 2);
    int width = shape.extent(rank - 1);
    int channels = arrays.image().size();
    long parts = channels / arrays.coupledChannels();
    measuredParts = arrays.measuredParts().size();
    volume = rank == 3;
    if (volume) {
      int slices = shape.extent(0);
      layout = List.of(slices, height, width, channels, arrays.groupSize(), arrays.firstWeight());
      blocks =
          parts * Launcher.tiles(slices, height, BRICK) * Launcher.ceilDiv(width, Launcher.WARP);
    } else {
      layout = List.of(height, width, channels, arrays.groupSize());
      blocks = parts * Launcher.tiles(height, width, TILE);
    }
    for (int channel = 0; channel < channels; channel++) {
      state.add(arrays.image().get(channel));
      state.addAll(arrays.field().subList(rank * channel, rank * (channel + 1)));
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
          volume ? "TvVolumeStep" : "TvStep",
          blocks,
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
    long terms = (long) arrays.image().get(0).length() * measuredParts;
    double[] sums =
        launcher.reduce(
            volume ? "TvVolumeMeasure" : "TvMeasure",
            (int) Math.min(terms, Integer.MAX_VALUE),
            4,
            1,
            layout,
            arrays.image().size() / measuredParts,
            launcher.tables().of(arrays.exactData()),
            arrays.exactData().get(0).precision() == Precision.F64,
            launcher.tables().of(state));
    return new Sums(sums[0], sums[1], sums[2], sums[3], sums[4]);
  }
}
