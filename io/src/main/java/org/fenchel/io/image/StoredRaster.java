package org.fenchel.io.image;

import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Orientation;

/** A picture that was decoded in one piece, and is kept at the depth of its samples. */
final class StoredRaster implements StoredImage {
  private final Raster raster;
  private final BandLayout layout;
  private final Orientation orientation;
  private final ImageHeader header;
  private final Set<String> warnings;
  private final SampleRuns runs = new SampleRuns();

  StoredRaster(
      Raster raster,
      BandLayout layout,
      Orientation orientation,
      Metadata metadata,
      List<String> warnings) {
    this.raster = raster;
    this.layout = layout;
    this.orientation = orientation;
    Extents extents = orientation.upright(raster.getWidth(), raster.getHeight());
    this.header = layout.header(extents, orientation, metadata, warnings);
    this.warnings = new LinkedHashSet<>(warnings);
  }

  @Override
  public ImageHeader header() {
    return header;
  }

  @Override
  public void fill(Planes planes) throws InputException {
    put(raster, 0, 0, planes.startSlice(0, orientation), layout, runs, planes);
  }

  /** Hands on a part of the stored picture, from a raster whose corner lies at (left, top). */
  static void put(
      Raster raster,
      int left,
      int top,
      Region part,
      BandLayout layout,
      SampleRuns runs,
      Planes planes)
      throws InputException {
    int bands = raster.getNumBands();
    int longest = Math.min(SampleRuns.RUN, part.width());
    int[] integers = runs.integers(longest * bands);
    double[] row = runs.row(longest, bands);
    for (int y = part.row(); y < part.row() + part.height(); y++) {
      int done = 0;
      while (done < part.width()) {
        int x = part.column() + done;
        int count = Math.min(longest, part.width() - done);
        if (layout.storedType().isFloat()) {
          raster.getPixels(x - left, y - top, count, 1, row);
        } else {
          raster.getPixels(x - left, y - top, count, 1, integers);
          widen(integers, row, count * bands, layout);
        }
        layout.put(row, bands, x, y, count, planes);
        done += count;
      }
    }
  }

  /** Java's rasters have no signed bytes and no unsigned ints. */
  private static void widen(int[] integers, double[] row, int count, BandLayout layout) {
    if (layout.storedType().isSignedInteger()) {
      int shift = Integer.SIZE - layout.bits();
      for (int i = 0; i < count; i++) {
        row[i] = (integers[i] << shift) >> shift;
      }
    } else {
      for (int i = 0; i < count; i++) {
        row[i] = (double) Integer.toUnsignedLong(integers[i]);
      }
    }
  }

  @Override
  public long heldBytes() {
    DataBuffer data = raster.getDataBuffer();
    long bits =
        (long) data.getSize() * data.getNumBanks() * DataBuffer.getDataTypeSize(data.getDataType());
    return bits / 8 + SampleRuns.heldBytes(layout.bands());
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void close() {}
}
