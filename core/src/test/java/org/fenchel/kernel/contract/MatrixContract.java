package org.fenchel.kernel.contract;

import org.fenchel.machine.internal.MatrixScenarios;
import org.fenchel.machine.internal.PdhgScenarios;
import org.junit.jupiter.api.Test;

/** Dense and sparse products. */
public interface MatrixContract extends Subject {
  @Test
  default void gemmMatchesForEveryTransposition() {
    MatrixScenarios.gemm(this);
  }

  @Test
  default void gemvMatchesInBothDirections() {
    MatrixScenarios.gemv(this);
  }

  @Test
  default void heldMatricesAreCurrent() {
    MatrixScenarios.heldMatrices(this);
  }

  @Test
  default void sparseProductsMatch() {
    MatrixScenarios.sparse(this);
  }

  @Test
  default void rowsAccumulateIntoDoubles() {
    MatrixScenarios.accumulate(this);
  }

  @Test
  default void gemmMatchesOnAlignedFactors() {
    MatrixScenarios.alignedGemm(this);
  }

  @Test
  default void sparseRowsOfAnyLengthMatch() {
    MatrixScenarios.unevenRows(this);
  }

  @Test
  default void pdhgStepsMatch() {
    PdhgScenarios.steps(this);
  }
}
