package org.fenchel.io.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.internal.NpyReader;
import org.fenchel.kernel.Shape;

/** Streams the numbers of a NumPy array, in C or Fortran order, into row-major planes. */
final class NpyPlanes {
  private static final int RUN = 1 << 12;

  private NpyPlanes() {}

  /**
   * Reads the whole array. A complex one fills two planes, and a real one a plane per channel.
   *
   * @param channels the length of the last axis if that is colour, else 1
   * @param white the stored value that stands for 1
   */
  static void fill(NpyReader reader, Extents size, int channels, double white, Planes planes)
      throws IOException {
    boolean fortran = reader.header().fortranOrder();
    int depth = (int) size.depth();
    int height = (int) size.height();
    int width = (int) size.width();
    // C order interleaves the channels, and is one line. Fortran order stores one channel after
    // another, in lines along the first axis.
    int interleaved = (fortran ? 1 : channels) * reader.header().type().numbersPerElement();
    int pixels = depth * height * width;
    int length = !fortran ? pixels : depth > 1 ? depth : height;
    int step = pixels / length;
    double[] samples = new double[RUN * interleaved];
    for (int plane = 0; plane < channels; plane += interleaved) {
      for (int line = 0; line < step; line++) {
        int start = depth > 1 ? line % height * width + line / height : line;
        int done = 0;
        while (done < length) {
          int count = Math.min(RUN, length - done);
          reader.read(samples, 0, count * interleaved);
          for (int c = 0; c < interleaved; c++) {
            planes.scatter(
                plane + c, start + done * step, step, count, samples, c, interleaved, white);
          }
          done += count;
        }
      }
    }
    reader.finish();
  }

  /** Returns the size that one to three axes stand for, the last being the width. */
  static Extents extents(List<Long> axes) {
    int rank = axes.size();
    return new Extents(
        rank > 2 ? axes.get(0) : 1, rank > 1 ? axes.get(rank - 2) : 1, axes.get(rank - 1));
  }

  /** Returns the extents of a shape as a new list. */
  static List<Long> axes(Shape shape) {
    List<Long> axes = new ArrayList<>();
    for (int axis = 0; axis < shape.rank(); axis++) {
      axes.add((long) shape.extent(axis));
    }
    return axes;
  }
}
