package org.fenchel.glm.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.fenchel.function.internal.datafit.IntervalLoss;
import org.fenchel.glm.internal.bound.DualBound;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.junit.jupiter.api.Test;

class DataTermTest {
  private final Site site = new Site(Router.open(Backend.REFERENCE, 1), Precision.F64);

  private Dense vector(double... values) {
    return site.wrap(values);
  }

  /** Five rows in strips of two, of which the fourth is held out. */
  private DataTerm squaredHinge() {
    return new DataTerm(
        IntervalLoss.hinge(true), vector(1, -1, 1, -1, -1), vector(1, 2, 3, 0, 0.5), 2, site);
  }

  @Test
  void costsAndLabelsReachEveryStrip() {
    DataTerm term = squaredHinge();
    Dense z = vector(0, 0.5, 2, 9, 1);
    Dense u = site.zeros(5);
    // The shortfalls are 1, 1.5, 0, 10 and 2.
    assertThat(term.gradient(z, u)).isEqualTo(1 + 2 * 2.25 + 0.5 * 4);
    assertThat(u.doubles()).containsExactly(new double[] {-2, 6, 0, 0, 2}, within(0.0));
    assertThat(term.dual(1, u)).isCloseTo(7.5 - u.dot(z), within(1e-13)).isLessThan(7.5 - u.dot(z));
    term.curvature(z, u);
    assertThat(u.doubles()).containsExactly(2, 4, 0, 0, 1);
    assertThat(term.valueOfConstant(0)).isEqualTo(6.5);
  }

  @Test
  void aDualPointOutsideTheDomainProvesNothingUntilItIsProjected() {
    DataTerm term =
        new DataTerm(IntervalLoss.hinge(false), vector(1, -1, 1), vector(2, 2, 2), 2, site);
    assertThat(term.dual(-1, vector(1, -1, 2.000001))).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(term.dual(-1, vector(1, 1e-30, 1))).isEqualTo(Double.NEGATIVE_INFINITY);
    Dense beta = vector(1, 0.5, 3);
    term.project(-1, beta);
    assertThat(beta.doubles()).containsExactly(new double[] {1, 0, 2}, within(0.0));
    assertThat(term.dual(-1, beta)).isCloseTo(3, within(1e-13));
  }

  @Test
  void theBoundTakesTheBetterMultipleOfTheDualPoint() {
    // With D(tθ) = 4t and a product of 5, the lasso's box allows t = 1/5. Paying the conjugate
    // (5 − 1)²/2 leaves 4t − 8t², whose maximum of 1/2 is less. With l2 = 4 it is 4t − 2t².
    DualBound bound = new DualBound();
    bound.add(4, new ElasticNet(1, 1));
    assertThat(bound.value(t -> 4 * t)).isCloseTo(0.8, within(1e-14));
    assertThat(bound.scale()).isEqualTo(0.2);
    bound.clear();
    bound.add(4, new ElasticNet(1, 4));
    assertThat(bound.value(t -> 4 * t)).isCloseTo(2, within(1e-14)).isLessThan(2);
  }
}
