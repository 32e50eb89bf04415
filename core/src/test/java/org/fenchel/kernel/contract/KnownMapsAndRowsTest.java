package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Elementwise;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Matrix;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.RowProducts;
import org.fenchel.kernel.internal.Workspace;
import org.junit.jupiter.api.Test;

/** Ties the reference's maps and mini-batch kernels to values worked out by hand. */
class KnownMapsAndRowsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double LN2 = 0.6931471805599453;
  private static final double LN3 = 1.0986122886681098;

  private final Workspace workspace = Router.open(Backend.REFERENCE, 1);
  private final Dense out = vector(0, 0, 0);

  private Dense vector(double... values) {
    return workspace.place(Dense.wrap(values, Shape.of(values.length)), Precision.F64);
  }

  private void assertOut(double... expected) {
    assertThat(out.toDoubleArray()).containsExactly(expected, within(1e-15));
  }

  @Test
  void piecewiseLinearMaps() {
    Dense x = vector(-3, 0, 2);
    Elementwise.affine(2, x, 1, out);
    assertOut(-5, 1, 5);
    Elementwise.minimum(x, vector(INFINITY, -1, 5), out);
    assertOut(-3, -1, 2);
    Elementwise.maximum(x, vector(-INFINITY, -1, 5), out);
    assertOut(-3, 0, 5);
    Elementwise.sign(x, out);
    assertOut(-1, 0, 1);
    Elementwise.hardThreshold(x, 2, out);
    assertOut(-3, 0, 0);
  }

  @Test
  void rootsAndLogarithms() {
    Elementwise.sqrt(vector(0, 2.25, 16), out);
    assertOut(0, 1.5, 4);
    Elementwise.log(vector(0.5, 1, 3), out);
    assertOut(-LN2, 0, LN3);
    Elementwise.log(vector(-1, 0, INFINITY), out);
    assertThat(Arrays.toString(out.toDoubleArray())).isEqualTo("[NaN, -Infinity, Infinity]");
    Elementwise.xlogy(vector(0, 0, 2), vector(0, -1, 3), out);
    assertOut(0, 0, 2 * LN3);
  }

  @Test
  void logisticMaps() {
    Dense x = vector(-LN3, 0, LN3);
    Elementwise.softplus(x, out);
    assertOut(2 * LN2 - LN3, LN2, 2 * LN2);
    Elementwise.sigmoid(x, out);
    assertOut(0.25, 0.5, 0.75);
    Elementwise.softplusProx(8, vector(2 - LN3, 4, 6 + LN3), out);
    assertOut(-LN3, 0, LN3);
  }

  @Test
  void everyMapKeepsNan() {
    Dense nan = vector(Double.NaN, Double.NaN, Double.NaN);
    Dense other = vector(-1, 0, 1);
    List<Runnable> maps =
        List.of(
            () -> Elementwise.minimum(other, nan, out),
            () -> Elementwise.maximum(nan, other, out),
            () -> Elementwise.sign(nan, out),
            () -> Elementwise.xlogy(other, nan, out),
            () -> Elementwise.hardThreshold(nan, 1, out),
            () -> Elementwise.softplus(nan, out),
            () -> Elementwise.sigmoid(nan, out),
            () -> Elementwise.softplusProx(1, nan, out));
    for (Runnable map : maps) {
      out.fill(0);
      map.run();
      assertThat(Arrays.stream(out.toDoubleArray())).allMatch(value -> value.isNaN());
    }
  }

  @Test
  void largestElementKeepsItsSign() {
    assertThat(Elementwise.max(Tensor.ofBlocks(List.of(vector(-5), vector(-2, -9))))).isEqualTo(-2);
    assertThat(Elementwise.max(vector())).isEqualTo(-INFINITY);
    assertThat(Elementwise.max(vector(1, Double.NaN, 2))).isNaN();
  }

  @Test
  void gatherAndScatter() {
    Indices rows = workspace.place(new int[] {3, 0, 2});
    Dense whole = vector(10, 20, 30, 40);
    RowProducts.gather(whole, rows, out);
    assertOut(40, 10, 30);
    RowProducts.scatter(vector(1, 2, 3), rows, whole);
    assertThat(whole.toDoubleArray()).containsExactly(2, 20, 3, 1);
  }

  @Test
  void batchProducts() {
    Dense dense = vector(1, 0, 2, 0, 3, 0, 4, 5, 0).reshape(Shape.of(3, 3));
    SparseMatrix sparse =
        SparseMatrix.wrap(
            3, new int[] {0, 2, 3, 5}, new int[] {0, 2, 1, 0, 1}, new double[] {1, 2, 3, 4, 5});
    Indices rows = workspace.place(new int[] {2, 0});
    for (Matrix a : List.of(dense, workspace.place(sparse, Precision.F64))) {
      Dense dots = vector(7, 7);
      RowProducts.times(a, rows, vector(1, 10, 100), dots);
      assertThat(dots.toDoubleArray()).containsExactly(54, 201);
      out.fill(1);
      RowProducts.addScaled(2, a, rows, vector(1, -3), out);
      assertOut(3, 11, -11);
    }
  }

  @Test
  void badArgumentsAreRefused() {
    Dense two = vector(1, 2);
    Dense a = workspace.zeros(Shape.of(4, 3), Precision.F64);
    Indices rows = workspace.place(new int[] {1, 0});
    List<Runnable> calls =
        List.of(
            () -> Elementwise.minimum(out, two, out),
            () -> Elementwise.softplusProx(-1, out, out),
            () -> RowProducts.gather(two, rows, out),
            () -> RowProducts.scatter(two.copy(Precision.F32), rows, out),
            () -> RowProducts.times(a, rows, vector(1, 2), two),
            () -> RowProducts.addScaled(1, a.copy(Precision.F32), rows, two, out));
    for (Runnable call : calls) {
      assertThatIllegalArgumentException().isThrownBy(call::run);
    }
  }
}
