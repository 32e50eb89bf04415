package org.fenchel.linalg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;

class BoxHyperplaneProjectionTest {
  /** With τ = 0.3, the first element is at the cap, the last at the floor, and the sum is 1. */
  @Test
  void bothFormsFindAPointWorkedOutByHand() {
    double[] x = {2, 0.7, 0.5, -1};
    double[] expected = {0.5, 0.4, 0.2, -0.1};
    BoxHyperplaneProjection projection = new BoxHyperplaneProjection(-0.1, 0.5, 1);
    double[] onHost = new double[4];
    projection.project(x, 1e-13, onHost);
    assertThat(onHost).containsExactly(expected, within(1e-15));
    Tensor out = Tensor.wrap(new double[4]);
    Tensor ones = Tensor.wrap(new double[] {1, 1, 1, 1});
    for (double guess : new double[] {0, -2, 1e9}) {
      assertThat(projection.project(Tensor.wrap(x), ones, guess, out))
          .isCloseTo(0.3, within(1e-15));
      assertThat(out.toDoubleArray()).containsExactly(expected, within(1e-15));
    }
  }

  @Test
  void signsBalanceTwoGroups() {
    Tensor out = Tensor.wrap(new double[3]);
    Tensor signs = Tensor.wrap(new double[] {1, 1, -1});
    new BoxHyperplaneProjection(0, 1, 0)
        .project(Tensor.wrap(new double[] {3, 2.5, 0}), signs, 0, out);
    assertThat(out.toDoubleArray()).containsExactly(new double[] {0.75, 0.25, 1}, within(1e-15));
  }

  @Test
  void theSumIsRightFarFromTheBox() {
    double[] out = new double[3];
    new BoxHyperplaneProjection(0, 1, 1).project(new double[] {1e9, 1e9, 1e9}, 1e-13, out);
    assertThat(out).containsExactly(new double[] {1.0 / 3, 1.0 / 3, 1.0 / 3}, within(1e-15));
  }
}
