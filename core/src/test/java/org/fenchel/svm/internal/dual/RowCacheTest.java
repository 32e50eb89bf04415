package org.fenchel.svm.internal.dual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.junit.jupiter.api.Test;

class RowCacheTest {
  @Test
  void aCacheThatIsClearedUsesItsMemoryAgain() {
    RowCache cache =
        new RowCache(
            100_000, 500, Long.MAX_VALUE, Precision.F32, Router.open(Backend.REFERENCE, 1));
    Dense row = cache.reserve(1, 500);
    cache.put(7, row);

    cache.clear();

    assertThat(cache.get(7)).isNull();
    assertThat(cache.reserve(1, 500).floats()).isSameAs(row.floats());
  }

  @Test
  void theCacheStaysWithinItsBudgetAndForgetsWhatItOverwrites() {
    RowCache cache =
        new RowCache(
            100_000, 500, Long.MAX_VALUE, Precision.F32, Router.open(Backend.REFERENCE, 1));
    Set<Object> arrays = Collections.newSetFromMap(new IdentityHashMap<>());
    for (long key = 0; key < 300; key++) {
      Dense row = cache.reserve(1, 500);
      row.fill(key);
      cache.put(key, row);
      arrays.add(row.floats());
    }
    assertThat(arrays.stream().mapToLong(array -> 4L * ((float[]) array).length).sum())
        .isBetween(80_000L, 100_000L);
    assertThat(cache.get(0)).isNull();
    assertThat(cache.get(299)).isNotNull();
    for (long key = 0; key < 300; key++) {
      assertThat(cache.get(key) == null || cache.get(key).sum() == 500.0 * key).isTrue();
    }
  }
}
