package org.fenchel.imaging;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.operator.Border;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.Operators;

/**
 * A periodic grid for a deconvolution. From its corner it holds the <em>scene</em>: the frame, with
 * a margin of all that the blur brings into view. The rest only pads it to a size at which FFTs are
 * fast, and is in no term of the objective.
 */
final class PaddedGrid {
  private final Shape frame;
  private final Shape scene;
  private final Shape grid;
  private final int[] offset;

  PaddedGrid(Shape frame, Shape kernel, Boundary boundary) {
    boolean open = boundary == Boundary.UNKNOWN;
    this.frame = frame;
    this.scene =
        open
            ? Shape.of(NdIndex.perAxis(frame, axis -> frame.extent(axis) + kernel.extent(axis) - 1))
            : frame;
    this.grid =
        open
            ? Shape.of(NdIndex.perAxis(frame, axis -> Fourier.fastSize(scene.extent(axis))))
            : frame;
    this.offset = NdIndex.perAxis(frame, axis -> open ? (kernel.extent(axis) - 1) / 2 : 0);
  }

  Shape grid() {
    return grid;
  }

  /** Returns an image on the grid, with its edge pixels repeated outwards. */
  Tensor spread(Tensor image) {
    return Blocks.map(
        image,
        plane ->
            NdIndex.tabulate(
                grid,
                at ->
                    plane.get(
                        NdIndex.index(
                            frame,
                            axis ->
                                Math.max(
                                    0,
                                    Math.min(at[axis] - offset[axis], frame.extent(axis) - 1))))));
  }

  /** Returns the part of an image on the grid that lies in the frame, in {@code f64}. */
  Tensor crop(Tensor whole) {
    return Blocks.map(
        whole,
        plane ->
            NdIndex.tabulate(
                frame, at -> plane.get(NdIndex.index(grid, axis -> at[axis] + offset[axis]))));
  }

  /** Returns {@code value} in the frame, and 0 elsewhere. */
  Dense inFrame(double value) {
    return inBox(offset, NdIndex.perAxis(frame, axis -> offset[axis] + frame.extent(axis)), value);
  }

  /**
   * Returns 1 where a pixel and its successor along an axis are both in the scene, and 0 elsewhere.
   */
  Dense differencesInScene(int along) {
    return inBox(
        new int[frame.rank()],
        NdIndex.perAxis(frame, axis -> scene.extent(axis) - (axis == along ? 1 : 0)),
        1);
  }

  private Dense inBox(int[] from, int[] to, double value) {
    return NdIndex.tabulate(
        grid,
        at -> {
          for (int axis = 0; axis < at.length; axis++) {
            if (at[axis] < from[axis] || at[axis] >= to[axis]) {
              return 0;
            }
          }
          return value;
        });
  }

  /** Returns {@code factor} times the periodic forward difference along an axis. */
  LinearOperator difference(int along, double factor) {
    Tensor taps =
        Tensor.wrap(
            new double[] {factor, -factor}, NdIndex.perAxis(grid, axis -> axis == along ? 2 : 1));
    return Operators.convolution(grid, taps, Border.PERIODIC);
  }
}
