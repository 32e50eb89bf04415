package org.fenchel.machine.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;

/**
 * The arrays of one run of a scenario. Each is a view at an odd offset between guard zones, so that
 * a kernel which reads outside it gets huge values and one which writes outside it is caught.
 */
public final class Arena {
  private static final int GUARD = 67;
  private static final double POISON = 0x1p100;

  private final Workspace workspace;
  private final Precision precision;
  private final Precision rounding;
  private final Random random = new Random(7);
  private final List<Dense> guarded = new ArrayList<>();
  private final List<double[]> results = new ArrayList<>();

  /** Arrays have one precision, and their values are first rounded to another. */
  public Arena(Workspace workspace, Precision precision, Precision rounding) {
    this.workspace = workspace;
    this.precision = precision;
    this.rounding = rounding;
  }

  public Workspace workspace() {
    return workspace;
  }

  public Precision precision() {
    return precision;
  }

  public Random random() {
    return random;
  }

  /** Returns values between −1 and 1 that the back end under test can hold exactly. */
  public double[] values(int count) {
    return random
        .doubles(count, -1, 1)
        .map(v -> rounding == Precision.F32 ? (float) v : v)
        .toArray();
  }

  public Dense array(int... extents) {
    return of(values(Shape.of(extents).size()), precision, extents);
  }

  public Dense filled(double value, int... extents) {
    double[] values = new double[Shape.of(extents).size()];
    Arrays.fill(values, value);
    return of(values, precision, extents);
  }

  public Dense of(double[] values, Precision format, int... extents) {
    double[] padded = new double[values.length + 2 * GUARD];
    Arrays.fill(padded, POISON);
    System.arraycopy(values, 0, padded, GUARD, values.length);
    Dense whole = workspace.place(Dense.wrap(padded, Shape.of(padded.length)).copy(format), format);
    guarded.add(whole);
    return whole.view(GUARD, Shape.of(extents));
  }

  public Tensor blocks(int count, int... extents) {
    return Tensor.ofBlocks(IntStream.range(0, count).mapToObj(block -> array(extents)).toList());
  }

  /** Returns a matrix with about this share of entries, and some empty rows. */
  public SparseMatrix sparse(int rows, int columns, double density) {
    int[] starts = new int[rows + 1];
    IntStream.Builder indices = IntStream.builder();
    for (int row = 0; row < rows; row++) {
      starts[row + 1] = starts[row];
      for (int column = 0; column < columns && row % 11 != 5; column++) {
        if (random.nextDouble() < density) {
          indices.add(column);
          starts[row + 1]++;
        }
      }
    }
    return SparseMatrix.wrap(columns, starts, indices.build().toArray(), values(starts[rows]));
  }

  /** Returns random indices below a bound, as a view that does not start at 0. */
  public Indices indices(int count, int bound) {
    return workspace.place(random.ints(count + 3, 0, bound).toArray()).slice(3, count + 3);
  }

  /** Records a result to compare. */
  public void expect(Tensor result) {
    results.add(result.toDoubleArray());
  }

  public void expect(double... result) {
    results.add(result);
  }

  List<double[]> finish() {
    for (Dense whole : guarded) {
      if (!isIntact(whole.slice(0, GUARD))
          || !isIntact(whole.slice(whole.length() - GUARD, whole.length()))) {
        throw new Trial.Failure("the guard zone round an array was overwritten");
      }
    }
    return results;
  }

  private static boolean isIntact(Dense guard) {
    return Arrays.stream(guard.toDoubleArray()).allMatch(value -> value == POISON);
  }

  /** Returns a copy that begins an allocation, and so is aligned for the widest loads. */
  public Dense aligned(Dense array) {
    Dense copy = workspace.zeros(array.shape(), array.precision());
    copy.assign(array);
    return copy;
  }
}
