package org.fenchel.kernel.contract;

import org.fenchel.machine.internal.RowScenarios;
import org.junit.jupiter.api.Test;

/** Mini-batches of rows. */
public interface RowContract extends Subject {
  @Test
  default void gatherAndScatterMatch() {
    RowScenarios.elements(this);
  }

  @Test
  default void batchProductsMatch() {
    RowScenarios.products(this);
  }
}
