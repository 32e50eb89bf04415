package org.fenchel.simd.internal.tv;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BandsTest {
  /** Two threads take the bands in order as they come free, one of them at half the speed. */
  @Test
  void aSlowCoreDoesNotSetThePace() {
    int[] edges = TvSweepF32.edges(4096, 32, 2);
    double fast = 0;
    double slow = 0;
    for (int band = 1; band < edges.length; band++) {
      int rows = edges[band] - edges[band - 1];
      assertThat(rows).isGreaterThanOrEqualTo(32);
      if (fast <= slow) {
        fast += rows;
      } else {
        slow += 2 * rows;
      }
    }
    assertThat(edges).startsWith(0).endsWith(4096).hasSizeLessThan(10);
    // Equal halves would take 4,096, and a perfect split 2,731.
    assertThat(Math.max(fast, slow)).isLessThan(3000);
  }
}
