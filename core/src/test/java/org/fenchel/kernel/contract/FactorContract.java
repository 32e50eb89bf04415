package org.fenchel.kernel.contract;

import org.fenchel.machine.internal.FactorScenarios;
import org.junit.jupiter.api.Test;

/** Cholesky, triangular solves, QR, eigenvalues and the SVD. */
public interface FactorContract extends FactorValuesContract {
  @Test
  default void choleskyFactorsAndSolves() {
    FactorScenarios.cholesky(this);
  }

  @Test
  default void triangularSolvesReadOneTriangle() {
    FactorScenarios.triangular(this);
  }

  @Test
  default void pivotedQrHoldsAtEveryShapeAndRank() {
    FactorScenarios.qr(this);
  }

  @Test
  default void eigenvectorsAreOrthonormalAndRebuildTheMatrix() {
    FactorScenarios.eigen(this);
  }

  @Test
  default void svdHoldsAtEveryShapeAndRank() {
    FactorScenarios.svd(this);
  }
}
