package org.fenchel.io.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.io.image.internal.Orientation;
import org.fenchel.io.internal.InputSize;
import org.fenchel.io.internal.NpyHeader;
import org.fenchel.io.internal.NpyType;
import org.fenchel.kernel.Shape;

/** Reads regions of a NumPy array, in C or Fortran order, into row-major planes. */
final class NpyPlanes implements StoredImage {
  private final FileBytes bytes;
  private final long start;
  private final NpyType type;
  private final boolean fortran;
  private final ImageHeader header;
  private final BandLayout layout;
  private final List<String> warnings;
  private final SampleRuns runs = new SampleRuns();

  /**
   * Opens the numbers behind a header, and checks that they are all there.
   *
   * @param in the file's stream after the header, which is used only if the file cannot seek
   * @param layout has a band for each colour, or for the real and the imaginary part
   */
  NpyPlanes(
      Path file,
      InputStream in,
      InputSize size,
      NpyHeader array,
      ImageHeader header,
      BandLayout layout,
      List<String> warnings)
      throws IOException {
    this.type = array.type();
    this.fortran = array.fortranOrder() && array.shape().size() > 1;
    this.header = header;
    this.layout = layout;
    this.warnings = warnings;
    this.start = size.exact() ? array.length() : 0;
    this.bytes = size.exact() ? FileBytes.open(file) : FileBytes.drain(file, in, array.dataBytes());
    long found = bytes.length() - start;
    if (found != array.dataBytes()) {
      bytes.close();
      throw found < array.dataBytes()
          ? array.cutOff(file, array.length() + found)
          : array.surplus(file);
    }
  }

  @Override
  public ImageHeader header() {
    return header;
  }

  @Override
  public void fill(Planes planes) throws InputException {
    if (fortran) {
      fillFromFortran(planes);
      return;
    }
    Extents size = header.extents();
    Region region = planes.region();
    SampleRuns.RowFormat format = new SampleRuns.RowFormat(layout, type, false);
    long[] starts = {start};
    long rowBytes = size.width() * layout.bands() * type.bytes();
    for (int slice = region.slice(); slice < region.slice() + region.depth(); slice++) {
      planes.startSlice(slice, Orientation.UPRIGHT);
      for (int y = region.row(); y < region.row() + region.height(); y++) {
        long at = (slice * size.height() + y) * rowBytes;
        runs.put(bytes, at, starts, format, 0, region.column(), y, region.width(), planes);
      }
    }
  }

  /** Fortran order stores one channel after another, in lines along the first axis. */
  private void fillFromFortran(Planes planes) throws InputException {
    Extents size = header.extents();
    Region region = planes.region();
    boolean stack = size.depth() > 1;
    int length = stack ? region.depth() : region.height();
    int step = stack ? region.height() * region.width() : region.width();
    for (int plane = 0; plane < layout.bands(); plane += type.numbersPerElement()) {
      for (int x = 0; x < region.width(); x++) {
        long column = plane * size.width() + region.column() + x;
        for (int y = 0; y < (stack ? region.height() : 1); y++) {
          long element =
              (column * size.height() + region.row() + y) * size.depth() + region.slice();
          putLine(element, length, plane, y * region.width() + x, step, planes);
        }
      }
    }
  }

  private void putLine(long element, int length, int plane, int index, int step, Planes planes)
      throws InputException {
    int parts = type.numbersPerElement();
    int done = 0;
    while (done < length) {
      int count = Math.min(SampleRuns.RUN, length - done);
      long at = start + (element + done) * parts * type.bytes();
      double[] numbers = runs.read(bytes, at, type, count * parts);
      for (int part = 0; part < parts; part++) {
        planes.scatter(
            plane + part, index + done * step, step, count, numbers, part, parts, layout.white());
      }
      done += count;
    }
  }

  @Override
  public long heldBytes() {
    return bytes.heldBytes() + SampleRuns.heldBytes(layout.bands());
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void close() throws IOException {
    bytes.close();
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

  /** Returns the axes of a plane as a new list, with no depth for a single slice. */
  static List<Long> axes(Extents size) {
    List<Long> axes = List.of(size.depth(), size.height(), size.width());
    return new ArrayList<>(axes.subList(size.depth() == 1 ? 1 : 0, 3));
  }
}
