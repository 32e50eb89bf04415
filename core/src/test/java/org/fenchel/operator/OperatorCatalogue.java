package org.fenchel.operator;

import static org.fenchel.operator.Plain.diagonal;
import static org.fenchel.operator.Plain.dot;
import static org.fenchel.operator.Plain.integers;
import static org.fenchel.operator.Plain.matrix;
import static org.fenchel.operator.Plain.norm;
import static org.fenchel.operator.Plain.orthonormalRows;
import static org.fenchel.operator.Plain.sparse;
import static org.fenchel.operator.Plain.tensor;
import static org.fenchel.operator.Plain.times;
import static org.fenchel.operator.Plain.transpose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.OperatorHandle;

/** Every operator, alone and under the calculus rules, beside its matrix. */
final class OperatorCatalogue {
  /**
   * An operator under test.
   *
   * @param frame the ν of KKᵀ = νI that it must know, or 0
   * @param isometry the ν of KᵀK = νI that it must know, or 0
   */
  record Entry(String name, LinearOperator k, double[][] twin, double frame, double isometry) {
    Entry(String name, LinearOperator k, double[][] twin) {
      this(name, k, twin, 0, 0);
    }

    Operator inner() {
      return OperatorHandle.open(k);
    }

    Entry adjoint() {
      return new Entry(name + " > adjoint", k.adjoint(), transpose(twin), isometry, frame);
    }

    Entry multiplied(double a) {
      return new Entry(
          name + " > times " + a, k.times(a), times(a, twin), a * a * frame, a * a * isometry);
    }

    Entry after(Entry e) {
      return new Entry(
          name + " > after " + e,
          k.times(e.k),
          times(twin, e.twin),
          frame * e.frame,
          isometry * e.isometry);
    }

    Entry plus(Entry e) {
      return new Entry(
          name + " > plus " + e,
          k.plus(e.k),
          matrix(twin.length, twin[0].length, (i, j) -> twin[i][j] + e.twin[i][j]));
    }

    Entry above(Entry e) {
      double[][] rows = Stream.concat(Stream.of(twin), Stream.of(e.twin)).toArray(double[][]::new);
      return new Entry(
          name + " > above " + e,
          Operators.stack(k, e.k),
          rows,
          0,
          isometry * e.isometry > 0 ? isometry + e.isometry : 0);
    }

    Entry beside(Entry e) {
      Entry joined = adjoint().above(e.adjoint()).adjoint();
      return new Entry(
          name + " > beside " + e, Operators.sideBySide(k, e.k), joined.twin, joined.frame, 0);
    }

    Entry vouched() {
      return new Entry(
          name + " > vouched", k.withNormBound(2 * k.normBound()), twin, frame, isometry);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private OperatorCatalogue() {}

  static List<Entry> all() {
    List<Entry> all = new ArrayList<>();
    for (Entry e : plain()) {
      Entry half = e.multiplied(-0.5);
      all.addAll(
          List.of(
              e,
              e.adjoint(),
              half,
              e.multiplied(0),
              e.plus(half),
              e.adjoint().after(e),
              e.above(half),
              e.beside(half),
              e.vouched(),
              e.above(half).above(e).after(e.adjoint()).adjoint()));
    }
    return all;
  }

  static LinearOperator yours(double[][] a) {
    double[][] transpose = transpose(a);
    return Operators.of(
        a.length,
        a[0].length,
        (x, out) -> Arrays.setAll(out, i -> out[i] + dot(a[i], x)),
        (y, out) -> Arrays.setAll(out, j -> out[j] + dot(transpose[j], y)));
  }

  private static List<Entry> plain() {
    List<Entry> all = new ArrayList<>();
    double[][] deficient = times(integers(5, 2, 3), integers(2, 6, 4));
    for (double[][] a :
        List.of(
            integers(7, 4, 1),
            integers(3, 8, 2),
            deficient,
            new double[2][3],
            times(1e6, integers(7, 4, 1)),
            times(1e-6, deficient))) {
      String size = " " + a.length + " x " + a[0].length + " of " + norm(a[0]);
      all.add(new Entry("dense" + size, Operators.dense(a), a));
      all.add(new Entry("sparse" + size, Operators.sparse(sparse(a)), a));
      all.add(new Entry("yours" + size, yours(a), a));
    }
    double[] d = {2, -0.5, 3, 1};
    double[][] wide = times(3, orthonormalRows(3, 5));
    double[][] square = times(2, orthonormalRows(4, 4));
    all.addAll(
        List.of(
            new Entry(
                "f32",
                Operators.dense(Tensor.wrap(new float[] {1, 2, 3, 4, 5, 7}, 3, 2)),
                new double[][] {{1, 2}, {3, 4}, {5, 7}}),
            new Entry("identity", Operators.identity(Shape.of(2, 2)), diagonal(1, 1, 1, 1), 1, 1),
            new Entry(
                "diagonal",
                Operators.diagonal(tensor(new Space(List.of(Shape.of(1), Shape.of(3))), d)),
                diagonal(d)),
            new Entry(
                "mask",
                Operators.mask(Shape.of(2, 2), new boolean[] {false, true, true, false}),
                new double[][] {{0, 1, 0, 0}, {0, 0, 1, 0}},
                1,
                0),
            new Entry("frame", Operators.dense(wide).asTightFrame(), wide, 9, 0),
            new Entry("orthogonal", yours(square).asTightFrame(), square, 4, 4),
            new Entry("signal gradient", Operators.gradient(Shape.of(7)), differences(1, 7)),
            new Entry("flat gradient", Operators.gradient(Shape.of(1, 3)), differences(1, 1, 3)),
            new Entry(
                "volume gradient", Operators.gradient(Shape.of(2, 3, 2)), differences(1, 2, 3, 2)),
            new Entry(
                "colour gradient", Operators.gradient(Shape.of(2, 3), 2), differences(2, 2, 3))));
    double[][] dft = TransformTwins.fourier(2, 3);
    all.add(new Entry("Fourier", Operators.fourier(Shape.of(2, 3)), dft, 1, 1));
    boolean[] kept = {true, false, false, false, true, false};
    all.add(
        new Entry(
            "partial Fourier",
            Operators.partialFourier(Shape.of(2, 3), kept),
            new double[][] {dft[0], dft[4], dft[6], dft[10]},
            1,
            0));
    all.add(
        new Entry(
            "Haar twice",
            Operators.repeated(Operators.wavelet(Shape.of(4), 1, 2), 2),
            TransformTwins.twice(TransformTwins.haar()),
            1,
            1));
    Tensor taps = Tensor.wrap(new double[] {1, -2, 3, 0, 5, 1}, 2, 3);
    for (Border border : Border.values()) {
      all.add(
          new Entry(
              "convolution " + border,
              Operators.convolution(Shape.of(3, 4), taps, border),
              TransformTwins.convolution(3, 4, new double[][] {{1, -2, 3}, {0, 5, 1}}, border)));
    }
    return all;
  }

  private static double[][] differences(int channels, int... extents) {
    int n = Arrays.stream(extents).reduce(1, (a, b) -> a * b);
    double[][] a = new double[channels * extents.length * n][channels * n];
    int row = 0;
    for (int channel = 0; channel < channels; channel++) {
      int stride = n;
      for (int extent : extents) {
        stride /= extent;
        for (int i = 0; i < n; i++, row++) {
          if (i / stride % extent < extent - 1) {
            a[row][channel * n + i] = -1;
            a[row][channel * n + i + stride] = 1;
          }
        }
      }
    }
    return a;
  }
}
