package org.fenchel.data.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Stream;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.svm.Samples;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DesignMatrixTest {
  /** Features 1 to 3, of which the second is never used. */
  private static final Samples DENSE =
      Samples.of(Tensor.wrap(new double[] {1, 0, 2, 0, 0, -3}, 2, 3));

  static Stream<Samples> forms() {
    return Stream.of(DENSE, Samples.indexed(RowCursor.select(DENSE, new int[] {0, 1})));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void chosenFeaturesMayBeAbsentAndOthersAreDropped(Samples samples) {
    DesignMatrix x = DesignMatrix.of(samples, new FeatureSlots(new int[] {2, 3, 2_000_000_000}));
    double[] row = {9, 9, 9, 9};
    x.expandFeatures(1, row, 1);
    assertThat(row).containsExactly(9, 0, -3, 0);
    assertThat(x.times(new double[] {5, 10, 7}, 1)).containsExactly(21, -29);
    assertThat(x.select(new int[] {1, 1, 0}).times(new double[] {5, 10}, 0))
        .containsExactly(-30, -30, 20);
    assertThat(x.sparse().entries()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void statisticsCountAbsentEntriesAndJoinTheirParts(boolean sparse) {
    // Row i is (i, 0.1, 5 if i is odd), for enough rows to be measured in parts.
    int rows = 4000;
    double[] values = new double[3 * rows];
    Arrays.setAll(values, at -> at % 3 == 0 ? at / 3 : at % 3 == 1 ? 0.1 : 5 * (at / 3 % 2));
    Samples samples = Samples.of(Tensor.wrap(values, rows, 3));
    if (sparse) {
      samples = Samples.of(DesignMatrix.of(samples).sparse());
    }
    ColumnStatistics columns = DesignMatrix.withBias(samples, 2, new Workers(2)).statistics();
    assertThat(columns.mean(0)).isCloseTo(1999.5, within(1e-9));
    assertThat(columns.magnitude(0)).isEqualTo(3999);
    assertThat(columns.mean(1)).isEqualTo(0.1);
    assertThat(columns.range(1)).isZero();
    assertThat(columns.range(2)).isEqualTo(5);
    assertThat(columns.magnitude(3)).isEqualTo(2);
    assertThat(columns.nonZeros()).isEqualTo(3999 + 4000 + 2000);
  }
}
