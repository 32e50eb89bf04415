package org.fenchel.imaging;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.NdIndex;

/** Where the origins of k-space and of its image lie. In each, the transform is unitary. */
public enum KspaceLayout {
  /**
   * Both in the middle, as in BART and fastMRI: {@code fftshift(fftn(ifftshift(u), norm="ortho"))}.
   */
  CENTRED,
  /**
   * The zero frequency in the middle, and the image's origin in its corner: {@code fftshift(fftn(u,
   * norm="ortho"))}.
   */
  SHIFTED,
  /** Both in the corner: {@code fftn(u, norm="ortho")}. */
  CORNER;

  /**
   * Returns samples in the layout {@link #CORNER}, or with a direction of −1 from it, in {@code
   * f64}.
   */
  Tensor convert(Tensor kspace, int direction) {
    Tensor rolled = direction > 0 ? roll(kspace, 1) : kspace.copy(Precision.F64);
    if (this == CENTRED) {
      // Moving the image by half turns the phase of each frequency.
      Shape shape = rolled.shape();
      Dense re = Dense.blocksOf(rolled).get(0);
      Dense im = Dense.blocksOf(rolled).get(1);
      double[][] cosines = turns(shape, Math::cos);
      double[][] sines = turns(shape, angle -> -direction * Math.sin(angle));
      NdIndex.forEach(
          shape,
          (index, at) -> {
            double cos = 1;
            double sin = 0;
            for (int axis = 0; axis < at.length; axis++) {
              double next = cos * cosines[axis][at[axis]] - sin * sines[axis][at[axis]];
              sin = sin * cosines[axis][at[axis]] + cos * sines[axis][at[axis]];
              cos = next;
            }
            double real = re.get(index);
            re.set(index, cos * real - sin * im.get(index));
            im.set(index, sin * real + cos * im.get(index));
          });
    }
    return direction > 0 ? rolled : roll(rolled, -1);
  }

  /** Tabulates a function of the angle by which each axis turns each frequency. */
  private static double[][] turns(Shape shape, DoubleUnaryOperator function) {
    double[][] values = new double[shape.rank()][];
    for (int axis = 0; axis < values.length; axis++) {
      int n = shape.extent(axis);
      values[axis] = new double[n];
      Arrays.setAll(
          values[axis], k -> function.applyAsDouble(2 * Math.PI * ((long) k * (n / 2) % n) / n));
    }
    return values;
  }

  /** Moves the zero frequency to the corner, or with a direction of −1 from it. */
  Tensor roll(Tensor planes, int direction) {
    Shape shape = planes.shape();
    int by = this == CORNER ? 0 : direction;
    int[][] sources = new int[shape.rank()][];
    for (int axis = 0; axis < sources.length; axis++) {
      int n = shape.extent(axis);
      int stride = shape.stride(axis);
      sources[axis] = new int[n];
      Arrays.setAll(sources[axis], k -> stride * Math.floorMod(k + by * (n / 2), n));
    }
    return Blocks.map(
        planes,
        plane ->
            NdIndex.tabulate(
                shape,
                at -> {
                  int source = 0;
                  for (int axis = 0; axis < at.length; axis++) {
                    source += sources[axis][at[axis]];
                  }
                  return plane.get(source);
                }));
  }
}
