package org.fenchel.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fenchel.operator.Plain.diagonal;
import static org.fenchel.operator.Plain.distance;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.gaussian;
import static org.fenchel.operator.Plain.matrix;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.singularValues;
import static org.fenchel.operator.Plain.times;
import static org.fenchel.operator.Plain.vector;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.operator.internal.RowSpace;

class RowSpaceTest {
  private static RowSpace of(double[][] a, double[] b) {
    double[] flat = Stream.of(a).flatMapToDouble(DoubleStream::of).toArray();
    return RowSpace.of(Dense.wrap(flat, Shape.of(a.length, a[0].length)), b, true);
  }

  private static List<double[]> rows(Dense q) {
    return IntStream.range(0, q.rows()).mapToObj(i -> q.slice(i, i + 1).toDoubleArray()).toList();
  }

  @Property(seed = "1", tries = 300, shrinking = ShrinkingMode.OFF)
  void splitsTheSpaceWhateverTheUnitsOfEachEquation(@ForAll long seed) {
    Random random = new Random(seed);
    int m = 1 + random.nextInt(8);
    int n = 1 + random.nextInt(8);
    int rank = 1 + random.nextInt(Math.min(m, n));
    // Unit triangular corners make the rank exact.
    double[][] left =
        matrix(m, rank, (i, j) -> i < j ? 0 : i.equals(j) ? 1 : random.nextInt(3) - 1);
    double[][] a =
        times(left, matrix(rank, n, (i, j) -> i > j ? 0 : i.equals(j) ? 1 : random.nextInt(3) - 1));
    double[][] scaled = times(diagonal(vector(m, i -> Math.pow(1e6, random.nextInt(3) - 1))), a);
    double[] x = gaussian(n, 1, random);
    RowSpace space = of(scaled, times(scaled, x));
    double[] nearest = space.nearest().toDoubleArray();

    assertThat(space.isConsistent()).isTrue();
    assertThat(space.basis().rows()).isEqualTo(rank);
    assertThat(distance(times(a, nearest), times(a, x))).isLessThan(1e-11);
    for (double[] free : rows(space.complement())) {
      assertThat(norm(times(a, free)) + Math.abs(dot(free, nearest))).isLessThan(1e-11);
    }
    double[][] q =
        Stream.concat(rows(space.basis()).stream(), rows(space.complement()).stream())
            .toArray(double[][]::new);
    assertThat(DoubleStream.of(singularValues(q)))
        .hasSize(n)
        .allMatch(value -> Math.abs(value - 1) < 1e-13);
  }

  @Example
  void findsContradictions() {
    assertThat(of(new double[][] {{1, 1}, {2e-6, 2e-6}}, new double[] {1, 2.001e-6}).isConsistent())
        .isFalse();
    assertThat(of(new double[][] {{1, 1}, {0, 0}}, new double[] {1, 1e-3}).isConsistent())
        .isFalse();
  }
}
