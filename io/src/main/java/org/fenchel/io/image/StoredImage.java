package org.fenchel.io.image;

import java.awt.image.Raster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Orientation;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;

/** A decoded raster and what its samples mean, on the way to becoming an {@link Image}. */
final class StoredImage {
  private final Path file;
  private final Raster raster;
  private final BandLayout layout;
  private final Orientation orientation;
  private final Metadata metadata;
  private final List<String> warnings;

  StoredImage(
      Path file,
      Raster raster,
      BandLayout layout,
      Orientation orientation,
      Metadata metadata,
      List<String> warnings) {
    this.file = file;
    this.raster = raster;
    this.layout = layout;
    this.orientation = orientation;
    this.metadata = metadata;
    this.warnings = new ArrayList<>(warnings);
  }

  Image toImage(NanPolicy holes) throws InputException {
    Planes planes = allocate(1, holes);
    fill(planes, 0);
    return toImage(planes, List.of());
  }

  /** Describes filled planes, of which this is the first slice. */
  Image toImage(Planes planes, Collection<String> otherWarnings) {
    Dense opacity = planes.alpha();
    boolean premultiplied = layout.alpha() == BandLayout.AlphaBand.PREMULTIPLIED;
    Alpha alpha = opacity == null ? null : new Alpha(opacity, premultiplied);
    Metadata kept = metadata.fitted(layout.colours().channels(), orientation, warnings);
    Set<String> distinct = new LinkedHashSet<>(warnings);
    distinct.addAll(otherWarnings);
    return new Image(planes.pixels(), layout.sampleType(), alpha, kept, List.copyOf(distinct));
  }

  List<String> warnings() {
    return warnings;
  }

  /** Returns planes for {@code depth} slices like this one. */
  Planes allocate(int depth, NanPolicy holes) {
    Extents extents = orientation.upright(raster.getWidth(), raster.getHeight()).withDepth(depth);
    int channels = layout.colours().channels();
    Precision precision = layout.sampleType().precision();
    return new Planes(file, extents, channels, layout.planes() > channels, precision, holes);
  }

  void fill(Planes planes, int slice) throws InputException {
    int width = raster.getWidth();
    int bands = raster.getNumBands();
    Colours colours = layout.colours();
    int channels = colours.channels();
    boolean storedAlpha = layout.alpha() != BandLayout.AlphaBand.NONE;
    planes.startSlice(slice, orientation);
    int[] integers = new int[width * bands];
    double[] row = new double[width * bands];
    for (int y = 0; y < raster.getHeight(); y++) {
      readRow(y, integers, row);
      colours.put(row, bands, layout.white(), y, planes);
      if (storedAlpha) {
        planes.put(channels, 0, y, width, row, colours.bands(), bands, layout.white());
      }
    }
  }

  private void readRow(int y, int[] integers, double[] row) {
    SampleType type = layout.storedType();
    if (type.isFloat()) {
      raster.getPixels(0, y, raster.getWidth(), 1, row);
      return;
    }
    raster.getPixels(0, y, raster.getWidth(), 1, integers);
    // Java's rasters have no signed bytes and no unsigned ints.
    if (type.isSignedInteger()) {
      int shift = Integer.SIZE - layout.bits();
      for (int i = 0; i < row.length; i++) {
        row[i] = (integers[i] << shift) >> shift;
      }
    } else {
      for (int i = 0; i < row.length; i++) {
        row[i] = (double) Integer.toUnsignedLong(integers[i]);
      }
    }
  }
}
