package org.fenchel.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.junit.jupiter.api.Test;

class ShiftedCholeskyTest {
  private final Site site = new Site(Router.open(Backend.REFERENCE, 1), Precision.F64);
  private final ShiftedCholesky cholesky = new ShiftedCholesky(2, site);

  /** Its eigenvalues are 5 and −1. */
  private final Dense indefinite = Dense.wrap(new double[] {2, 3, 3, 2}, Shape.of(2, 2));

  private double firstPivot() {
    return Math.pow(cholesky.factor().get(0), 2);
  }

  @Test
  void takesTheFirstShareOfTheDiagonalThatIsEnough() {
    assertThat(cholesky.raiseDiagonal(indefinite, 0, new double[] {0, 0.25})).isFalse();
    assertThat(cholesky.raiseDiagonal(indefinite, 0.75, new double[] {0, 0.25, 1})).isTrue();
    assertThat(firstPivot()).isCloseTo(3.25, within(1e-14));
  }

  @Test
  void aShiftGrowsTenfoldAndGivesUpOnNan() {
    assertThat(cholesky.addIdentity(indefinite, 0.03)).isTrue();
    assertThat(firstPivot()).isCloseTo(5, within(1e-14));
    indefinite.set(0, Double.NaN);
    assertThat(cholesky.addIdentity(indefinite, 0.03)).isFalse();
  }
}
