package org.fenchel.gpu.internal;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;

/**
 * Launches {@code total_variation.cuh}. Iterations alternate between the caller's state and a spare
 * one, and each call of {@link #advance} ends in the caller's.
 */
final class CudaTvSweep implements TvSweep {
  /** The slices and the rows of a volume's tile, which is a warp wide. An image's is square. */
  private static final int BRICK = 8;

  private final Launcher launcher;
  private final TvArrays arrays;
  private final List<Dense> spareImage;
  private final List<Dense> spareField;
  private final TvGrid grid;
  private final String kernel;
  private final long blocks;

  CudaTvSweep(Launcher launcher, TvArrays arrays) {
    this.launcher = launcher;
    this.arrays = arrays;
    grid = TvGrid.of(arrays);
    boolean volume = arrays.rank() == 3;
    kernel = (arrays.fit().isPlain() ? "Plain" : "") + (volume ? "TvVolumeStep" : "TvImageStep");
    List<Integer> extents = TvGrid.extents(grid.shape());
    blocks =
        grid.sets()
            * Launcher.tiles(extents.get(0), extents.get(1), volume ? BRICK : Launcher.WARP)
            * Launcher.ceilDiv(extents.get(2), Launcher.WARP);
    spareImage = zerosLike(arrays.image());
    spareField = zerosLike(arrays.field());
  }

  private static List<Dense> zerosLike(List<Dense> arrays) {
    return arrays.stream()
        .map(array -> array.workspace().zeros(array.shape(), array.precision()))
        .toList();
  }

  /** Returns a table with a {@code TvChannel} for each channel. */
  static Tables.Table state(Tables tables, List<Dense> image, List<Dense> field) {
    int rank = field.size() / image.size();
    List<Dense> pointers = new ArrayList<>();
    for (int channel = 0; channel < image.size(); channel++) {
      pointers.add(image.get(channel));
      if (rank == 2) {
        // This fills the unused place of the field between slices.
        pointers.add(image.get(channel));
      }
      pointers.addAll(field.subList(rank * channel, rank * (channel + 1)));
    }
    return tables.of(pointers);
  }

  @Override
  public void advance(int count, double[] tau, double[] theta, double[] sigma) {
    Tables tables = launcher.tables();
    Tables.Table data = tables.of(arrays.data());
    Tables.Table[] states = {
      state(tables, arrays.image(), arrays.field()), state(tables, spareImage, spareField)
    };
    for (int k = 0; k < count; k++) {
      launcher.blocks(
          kernel,
          blocks,
          grid.fields(),
          arrays.fit(),
          data,
          states[k % 2],
          states[1 - k % 2],
          arrays.lambda(),
          tau[k],
          theta[k],
          sigma[k]);
    }
    if (count % 2 == 1) {
      copy(spareImage, arrays.image());
      copy(spareField, arrays.field());
    }
  }

  private static void copy(List<Dense> from, List<Dense> to) {
    for (int i = 0; i < to.size(); i++) {
      to.get(i).assign(from.get(i));
    }
  }
}
