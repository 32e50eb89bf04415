package org.fenchel.svm.internal.dual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.data.internal.Classes;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CachedBlockTest {
  private static double kernel(int i, int j) {
    return 1000.0 * Math.max(i, j) + Math.min(i, j);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9, 1})
  void cachedRowsAndTheBlockOfTheOthersMakeTheWholeBlock(double cachedShare) {
    Classes classes = new Classes(IntStream.range(0, 60).mapToDouble(row -> row % 3).toArray());
    ClassPair pair = new ClassPair(classes, 0, 2);
    Random random = new Random(1);
    double[] luck = random.doubles(60 * 3).toArray();
    CachedBlock known =
        new CachedBlock(
            (point, ofClass) ->
                luck[3 * point + ofClass] < cachedShare
                    ? Dense.wrap(
                        IntStream.range(20 * ofClass, 20 * ofClass + 20)
                            .mapToDouble(j -> kernel(point, j))
                            .toArray(),
                        Shape.of(1, 20))
                    : null,
            32,
            2);
    int[] points = random.ints(0, pair.size()).distinct().limit(23).map(pair::point).toArray();
    int[] lacking = new int[23];
    Dense block = Dense.onHost(Shape.of(23, 23), Precision.F32);

    int count = known.find(pair, points, 23, lacking);
    for (int i = 0; i < count * count; i++) {
      block.set(i, kernel(lacking[i / count], lacking[i % count]));
    }
    known.complete(block);

    assertThat(count)
        .isEqualTo(
            IntStream.of(points)
                .filter(p -> Math.max(luck[3 * p], luck[3 * p + 2]) >= cachedShare)
                .count());
    assertThat(block.toDoubleArray())
        .containsExactly(
            IntStream.range(0, 23 * 23)
                .mapToDouble(i -> kernel(points[i / 23], points[i % 23]))
                .toArray());
  }
}
