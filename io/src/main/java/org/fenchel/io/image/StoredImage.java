package org.fenchel.io.image;

import java.awt.image.Raster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fenchel.io.InputException;

/** A decoded raster and what its samples mean, on the way to becoming an {@link Image}. */
final class StoredImage {
  private final Path file;
  private final Raster raster;
  private final Layout layout;
  private final Orientation orientation;
  private final Metadata metadata;
  private final List<String> warnings;

  StoredImage(
      Path file,
      Raster raster,
      Layout layout,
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

  Image toImage() throws InputException {
    int width = raster.getWidth();
    int bands = raster.getNumBands();
    Colours colours = layout.colours();
    int channels = colours.channels();
    int made = colours.planes();
    boolean storedAlpha = layout.alpha() != Layout.AlphaBand.NONE;
    int count = storedAlpha ? channels + 1 : made;
    SampleType type = layout.sampleType();
    Planes planes =
        new Planes(file, width, raster.getHeight(), count, type.precision(), orientation);
    int[] integers = new int[width * bands];
    double[] row = new double[width * bands];
    for (int y = 0; y < raster.getHeight(); y++) {
      readRow(y, integers, row);
      colours.put(row, bands, layout.white(), y, planes);
      if (storedAlpha) {
        planes.put(channels, 0, y, width, row, colours.bands(), bands, layout.white());
      }
    }
    boolean premultiplied = layout.alpha() == Layout.AlphaBand.PREMULTIPLIED;
    Alpha alpha = count > channels ? new Alpha(planes.plane(channels), premultiplied) : null;
    Metadata kept = metadata.fitted(channels, orientation, warnings);
    return new Image(planes.first(channels), type, alpha, kept, warnings);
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
