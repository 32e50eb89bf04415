package org.fenchel.imaging;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Cells;
import org.fenchel.kernel.internal.Dense;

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
      Cells.forEach(
          shape,
          (index, at) -> {
            double turns = 0;
            for (int axis = 0; axis < at.length; axis++) {
              int n = shape.extent(axis);
              turns += (double) ((long) at[axis] * (n / 2) % n) / n;
            }
            double cos = Math.cos(2 * Math.PI * turns);
            double sin = -direction * Math.sin(2 * Math.PI * turns);
            double real = re.get(index);
            re.set(index, cos * real - sin * im.get(index));
            im.set(index, sin * real + cos * im.get(index));
          });
    }
    return direction > 0 ? rolled : roll(rolled, -1);
  }

  /** Moves the zero frequency to the corner, or with a direction of −1 from it. */
  Tensor roll(Tensor planes, int direction) {
    Shape shape = planes.shape();
    int by = this == CORNER ? 0 : direction;
    return Blocks.map(
        planes,
        plane ->
            Cells.tabulate(
                shape,
                at ->
                    plane.get(
                        Cells.index(
                            shape,
                            axis ->
                                Math.floorMod(
                                    at[axis] + by * (shape.extent(axis) / 2),
                                    shape.extent(axis))))));
  }
}
