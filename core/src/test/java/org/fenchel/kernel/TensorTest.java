package org.fenchel.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;

class TensorTest {
  @Test
  void wrappingAndSlicingShareMemory() {
    float[] values = {1, 2, 3, 4, 5, 6};
    Tensor.wrap(values, 3, 2).slice(1, 2).fill(0);
    assertThat(values).containsExactly(1, 2, 0, 0, 5, 6);
  }

  @Test
  void blocksActAsOneVector() {
    Tensor x =
        Tensor.ofBlocks(List.of(Tensor.wrap(new double[] {1, -2}), Tensor.wrap(new double[] {2})));
    Tensor y = x.copy(Precision.F64);
    y.combine(2, x, 1, y);
    assertThat(y.toFloatArray()).containsExactly(3, -6, 6);
    assertThat(x.norm2()).isEqualTo(3);
    assertThat(x.size()).isEqualTo(3);
    assertThatIllegalArgumentException()
        .isThrownBy(x::shape)
        .withMessageContaining("differ in shape");
  }

  @Test
  void mismatchesAreRefusedWithBothSides() {
    Tensor x = Tensor.zeros(Shape.of(2, 3), Precision.F32);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> x.dot(Tensor.zeros(Shape.of(3, 2), Precision.F32)))
        .withMessageContainingAll("f32[2 x 3]", "f32[3 x 2]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> x.scale(1, x.copy(Precision.F64)))
        .withMessageContaining("f64");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tensor.wrap(new double[5], 2, 3))
        .withMessageContaining("needs 6");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Shape.of(65_536, 65_536, 65_536, 65_536))
        .withMessageContaining("more than");
  }

  @Test
  void sparseMatricesRefuseColumnsOutOfOrderOrRange() {
    for (int[] columns : new int[][] {{1, 1}, {2, 0}, {0, 3}, {-1, 0}}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> SparseMatrix.wrap(3, new int[] {0, 2}, columns, new double[2]))
          .withMessageContaining("Row 0");
    }
  }
}
