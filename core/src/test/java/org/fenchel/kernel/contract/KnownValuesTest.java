package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.kernel.internal.ProximalMaps;
import org.fenchel.kernel.internal.Router;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.ProxKernels;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.KernelFormula.Kind;
import org.fenchel.operator.internal.transform.Gradient;
import org.junit.jupiter.api.Test;

/** Ties the oracle of the contract suite to values worked out by hand. */
class KnownValuesTest {
  private final Workspace workspace = Router.open(Backend.REFERENCE, 1);

  private Dense array(int rows, double... values) {
    return workspace.place(Dense.wrap(values, Shape.of(rows, values.length / rows)), Precision.F64);
  }

  @Test
  void arithmeticAndReductions() {
    Dense x = array(1, 3, -4);
    Dense y = array(1, 1, 2);
    assertThat(
            new double[] {
              x.sum(), x.norm1(), x.norm2(), x.normInfinity(), x.dot(y), x.squaredDistance(y)
            })
        .containsExactly(-1, 7, 5, 4, -5, 40);
    y.addScaledDifference(0.5, x, y);
    assertThat(y.toDoubleArray()).containsExactly(2, -1);
    y.combine(2, x, 3, y);
    assertThat(y.toDoubleArray()).containsExactly(12, -11);
    y.divide(y, x);
    assertThat(y.toDoubleArray()).containsExactly(4, 2.75);
  }

  @Test
  void products() {
    Dense a = array(2, 1, 2, 3, 4, 5, 6);
    Dense square = array(2, 1, 1, 1, 1);
    Products.gemm(1, a, false, a, true, 10, square);
    assertThat(square.toDoubleArray()).containsExactly(24, 42, 42, 87);
    Dense y = array(3, 0, 0, 0);
    Products.gemv(2, a, true, array(2, 1, -1), 0, y);
    assertThat(y.toDoubleArray()).containsExactly(-6, -6, -6);
    SparseMatrix sparse =
        SparseMatrix.wrap(3, new int[] {0, 2, 3}, new int[] {0, 2, 1}, new double[] {1, 2, 3});
    Products.sparse(1, workspace.place(sparse.transpose(), Precision.F64), array(2, 10, 100), 0, y);
    assertThat(y.toDoubleArray()).containsExactly(10, 300, 20);
  }

  @Test
  void proximalMaps() {
    Tensor groups = Tensor.ofBlocks(List.of(array(1, 3, 0.5), array(1, -4, 0)));
    Tensor out = workspace.zerosLike(groups, Precision.F64);
    ProximalMaps.projectGroups(groups, 2, 2.5, out);
    assertThat(out.toDoubleArray()).containsExactly(1.5, 0.5, -2, 0);
    ProximalMaps.shrinkGroups(groups, 2, 1.25, out);
    assertThat(out.toDoubleArray()).containsExactly(2.25, 0, -3, 0);
    ProximalMaps.softThreshold(groups, 1, out);
    assertThat(out.toDoubleArray()).containsExactly(2, 0, -3, 0);
    assertThat(ProximalMaps.groupNorms(groups, 2)).isEqualTo(new ProxKernels.GroupNorms(5.5, 5));
  }

  @Test
  void gradientIsZeroPastTheBorderAndPassesTheDotTest() {
    Gradient gradient = new Gradient(Shape.of(2, 3), 1);
    Dense x = array(2, 1, 2, 4, 8, 16, 32);
    Tensor field = new Site(workspace, Precision.F64).zeros(gradient.output());
    gradient.apply(x, field);
    assertThat(field.toDoubleArray()).containsExactly(7, 14, 28, 0, 0, 0, 1, 2, 0, 8, 16, 0);
    Tensor y = Tensor.ofBlocks(List.of(array(2, 3, 1, 4, 1, 5, 9), array(2, 2, 6, 5, 3, 5, 8)));
    Dense back = array(2, new double[6]);
    gradient.applyAdjoint(y, back);
    assertThat(back.dot(x)).isEqualTo(field.dot(y));
  }

  @Test
  void kernelFormulas() {
    // x = (1, 2) and y = (3, 1)
    assertThat(new KernelFormula(Kind.POLYNOMIAL, 0.2, 1, 3).apply(5, 5, 10)).isEqualTo(8);
    assertThat(new KernelFormula(Kind.RBF, 0.2, 0, 0).apply(5, 5, 10))
        .isCloseTo(1 / Math.E, within(1e-15));
    assertThat(new KernelFormula(Kind.SIGMOID, 0.2, -1, 0).apply(5, 5, 10)).isZero();
  }
}
