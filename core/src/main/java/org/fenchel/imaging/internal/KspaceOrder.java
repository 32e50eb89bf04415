package org.fenchel.imaging.internal;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;

/**
 * The map from a layout of k-space to the Fourier transform's own order.
 *
 * @param isShifted whether the zero frequency is in the middle
 * @param isCentred whether the image's origin is too, which turns the phase of each frequency
 */
public record KspaceOrder(Shape shape, boolean isShifted, boolean isCentred) {
  /** A row of samples in both orders. */
  public interface RowVisitor {
    /**
     * Visits a row.
     *
     * @param start its first index in the transform's order
     * @param stored its first index in the layout
     * @param at its frequency along each axis but the last
     */
    void visit(int start, int stored, int[] at);
  }

  public int width() {
    return shape.extent(shape.rank() - 1);
  }

  /** Returns the layout's index, along an axis, of a frequency. */
  public int stored(int axis, int frequency) {
    int n = shape.extent(axis);
    int index = frequency + (isShifted ? n / 2 : 0);
    return index < n ? index : index - n;
  }

  /** Visits the rows in the transform's order. */
  public void forEachRow(RowVisitor visitor) {
    Shape rows = Shape.of(Arrays.copyOf(NdIndex.perAxis(shape, shape::extent), shape.rank() - 1));
    NdIndex.forEach(
        rows,
        (row, at) -> {
          Deadline.poll(8L * width());
          visitor.visit(
              row * width(), NdIndex.index(rows, axis -> stored(axis, at[axis])) * width(), at);
        });
  }

  /**
   * Copies complex host samples to the transform's order, or back from it.
   *
   * @param isKept asks about an index of the layout. The other samples are left alone
   */
  public void convert(Tensor from, boolean back, IntPredicate isKept, Tensor to) {
    int last = shape.rank() - 1;
    double[] cosines = new double[width()];
    double[] sines = new double[width()];
    Arrays.setAll(cosines, k -> StrictMath.cos(angle(last, k, back)));
    Arrays.setAll(sines, k -> StrictMath.sin(angle(last, k, back)));
    Dense re = Dense.blocksOf(from).get(0);
    Dense im = Dense.blocksOf(from).get(1);
    Dense outRe = Dense.blocksOf(to).get(0);
    Dense outIm = Dense.blocksOf(to).get(1);
    forEachRow(
        (start, stored, at) -> {
          double turn = angle(0, at[0], back) + (last == 2 ? angle(1, at[1], back) : 0);
          double rowCos = StrictMath.cos(turn);
          double rowSin = StrictMath.sin(turn);
          for (int k = 0; k < cosines.length; k++) {
            int place = stored + stored(last, k);
            if (isKept.test(place)) {
              double cos = rowCos * cosines[k] - rowSin * sines[k];
              double sin = rowSin * cosines[k] + rowCos * sines[k];
              int source = back ? start + k : place;
              int target = back ? place : start + k;
              outRe.set(target, cos * re.get(source) - sin * im.get(source));
              outIm.set(target, sin * re.get(source) + cos * im.get(source));
            }
          }
        });
  }

  /** Returns the turn of a frequency's phase that moves the image by half along an axis. */
  private double angle(int axis, int frequency, boolean back) {
    int n = shape.extent(axis);
    return isCentred
        ? (back ? 2 : -2) * Math.PI * (double) ((long) frequency * (n / 2) % n) / n
        : 0;
  }
}
