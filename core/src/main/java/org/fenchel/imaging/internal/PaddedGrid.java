package org.fenchel.imaging.internal;

import java.util.Arrays;
import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Fourier;
import org.fenchel.kernel.internal.NdIndex;

/**
 * A periodic grid for a deconvolution. From its corner it holds the <em>scene</em>: the frame, with
 * a margin of all that the blur brings into view. The rest only pads it to a size at which FFTs are
 * fast, and is in no term of the objective.
 */
public final class PaddedGrid {
  private final Shape frame;
  private final Shape scene;
  private final Shape grid;
  private final int[] offset;

  /** Lays out a frame, whose surroundings are unknown or else the frame itself repeated. */
  public PaddedGrid(Shape frame, Shape kernel, boolean periodic) {
    this.frame = frame;
    this.scene =
        periodic
            ? frame
            : Shape.of(
                NdIndex.perAxis(frame, axis -> frame.extent(axis) + kernel.extent(axis) - 1));
    this.grid =
        periodic
            ? frame
            : Shape.of(NdIndex.perAxis(frame, axis -> Fourier.fastSize(scene.extent(axis))));
    this.offset = NdIndex.perAxis(frame, axis -> periodic ? 0 : (kernel.extent(axis) - 1) / 2);
  }

  /** Returns the same grid, with the whole scene as its frame. */
  public PaddedGrid ofScene() {
    return new PaddedGrid(scene, Shape.of(NdIndex.perAxis(scene, axis -> 1)), scene.equals(grid));
  }

  public Shape grid() {
    return grid;
  }

  public Shape scene() {
    return scene;
  }

  /** Sets a grid to an image less a constant, with its edge pixels repeated outwards. */
  public void spread(Dense image, double constant, Dense whole) {
    int last = frame.rank() - 1;
    int width = frame.extent(last);
    double[] line = new double[grid.extent(last)];
    for (int row = 0; row < grid.size() / line.length; row++) {
      Deadline.poll(8L * line.length);
      int start = nearestRow(row) * width;
      for (int x = 0; x < width; x++) {
        line[offset[last] + x] = image.get(start + x) - constant;
      }
      Arrays.fill(line, 0, offset[last], line[offset[last]]);
      Arrays.fill(line, offset[last] + width, line.length, line[offset[last] + width - 1]);
      whole.set(row * line.length, line);
    }
  }

  /** Marks every pixel of a grid that is outside the frame as missing. */
  void hideMargin(Dense whole) {
    int last = frame.rank() - 1;
    int length = grid.extent(last);
    double[] before = new double[offset[last]];
    double[] after = new double[length - offset[last] - frame.extent(last)];
    double[] line = new double[length];
    List.of(before, after, line).forEach(run -> Arrays.fill(run, Double.NaN));
    for (int row = 0; row < grid.size() / length; row++) {
      whole.set(row * length, gridRow(nearestRow(row)) == row ? before : line);
      whole.set((row + 1) * length - after.length, after);
    }
  }

  /** Sets an image to the frame's part of a grid, plus a constant and clamped. */
  public void crop(Dense whole, double constant, PixelBounds bounds, Dense image) {
    int last = frame.rank() - 1;
    double[] line = new double[frame.extent(last)];
    for (int row = 0; row < frame.size() / line.length; row++) {
      int start = gridRow(row) * grid.extent(last) + offset[last];
      for (int x = 0; x < line.length; x++) {
        line[x] = bounds.clamp(whole.get(start + x) + constant);
      }
      image.set(row * line.length, line);
    }
  }

  /**
   * Returns the frame's row that is nearest to one of the grid. Both are numbered through slices.
   */
  private int nearestRow(int row) {
    int down = frame.rank() - 2;
    int y = nearest(down, row % grid.extent(down));
    return down == 0 ? y : nearest(0, row / grid.extent(1)) * frame.extent(1) + y;
  }

  private int nearest(int axis, int index) {
    return Math.max(0, Math.min(index - offset[axis], frame.extent(axis) - 1));
  }

  private int gridRow(int row) {
    int down = frame.rank() - 2;
    int y = row % frame.extent(down) + offset[down];
    return down == 0 ? y : (row / frame.extent(1) + offset[0]) * grid.extent(1) + y;
  }
}
