package org.fenchel.imaging.internal.tile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.fenchel.imaging.Region;
import org.junit.jupiter.api.Test;

class TileGridTest {
  @Test
  void coresPartitionTheImageAndKeepAHaloFromInnerEdges() {
    Random random = new Random(1);
    int planned = 0;
    for (int trial = 0; trial < 300; trial++) {
      Region whole =
          Region.of(
              trial % 2 == 0 ? 1 : 1 + random.nextInt(20),
              1 + random.nextInt(40),
              1 + random.nextInt(40));
      int halo = 1 + random.nextInt(4);
      int most = 50 + random.nextInt(1500);
      TileGrid grid =
          TileGrid.plan(whole, new int[] {halo, halo, halo}, Region::size, most, false)
              .orElse(null);
      if (grid != null) {
        planned++;
        assertCovers(grid, whole, halo, most);
      }
    }
    assertThat(planned).isGreaterThan(200);
  }

  private static void assertCovers(TileGrid grid, Region whole, int halo, int most) {
    int[] covered = new int[(int) whole.size()];
    for (long k = 0; k < grid.count(); k++) {
      Region window = grid.tile(k).window();
      Region core = grid.tile(k).core();
      Region needed =
          Regions.between(
              axis -> Math.max(0, Regions.start(core, axis) - halo),
              axis -> Math.min(Regions.extent(whole, axis), Regions.end(core, axis) + halo));
      assertThat(whole.contains(window) && window.contains(needed) && window.size() <= most)
          .as("%s in %s", core, window)
          .isTrue();
      assertThat(window.shape()).isEqualTo(grid.window().shape());
      for (Region row : Regions.strips(core, 1)) {
        for (int x = 0; x < row.width(); x++) {
          covered[(int) Regions.index(whole, row.slice(), row.row(), row.column() + x)]++;
        }
      }
    }
    assertThat(Arrays.stream(covered).distinct()).containsExactly(1);
  }

  @Test
  void aVolumeOfMoreVoxelsThanAnArrayHoldsIsCoveredByWholeRows() {
    Region whole = Region.of(4000, 3000, 1000);
    TileGrid grid =
        TileGrid.plan(whole, new int[] {16, 16, 16}, Region::size, 7e7, false).orElseThrow();
    assertThat(grid.window().width()).isEqualTo(1000);
    assertThat((double) grid.count() * grid.window().size() / whole.size()).isBetween(1.0, 1.35);
    assertThat(Regions.end(grid.tile(grid.count() - 1).core(), 0)).isEqualTo(4000);
  }
}
