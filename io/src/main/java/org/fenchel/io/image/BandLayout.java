package org.fenchel.io.image;

import java.nio.file.Path;
import java.util.List;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Orientation;
import org.fenchel.io.image.internal.colour.Colours;
import org.fenchel.io.image.internal.colour.PaletteColours;

/**
 * What the bands of a raster hold.
 *
 * @param bits the depth in the file, which may be less than that of {@code storedType}
 * @param bands the number of samples per pixel
 * @param alpha the meaning of the band that follows the colours
 */
record BandLayout(SampleType storedType, int bits, int bands, Colours colours, AlphaBand alpha) {
  enum AlphaBand {
    NONE,
    STRAIGHT,
    PREMULTIPLIED
  }

  /** Returns the stored value that stands for 1. */
  double white() {
    return storedType.isFloat() || bits == storedType.bits()
        ? storedType.white()
        : (double) ((1L << bits) - 1);
  }

  /** Returns the type of the samples once a palette is looked up. */
  SampleType sampleType() {
    return colours instanceof PaletteColours ? SampleType.UINT8 : storedType;
  }

  /** Returns the number of planes that an image has: its channels, and alpha. */
  int planes() {
    return alpha == AlphaBand.NONE ? colours.planes() : colours.channels() + 1;
  }

  /** Hands on the colours and alpha of pixels of a stored row, as {@link Colours#put} says. */
  void put(double[] row, int stride, int x, int y, int count, Planes planes) throws InputException {
    double white = white();
    colours.put(row, stride, white, x, y, count, planes);
    if (alpha != AlphaBand.NONE) {
      planes.put(colours.channels(), x, y, count, row, colours.bands(), stride, white);
    }
  }

  /** Returns words for a message. Pages can be slices of one stack if these are the same. */
  String description() {
    String kind =
        storedType.isFloat() ? "floating-point " : storedType.isSignedInteger() ? "signed " : "";
    String opacity =
        switch (alpha) {
          case NONE -> "";
          case STRAIGHT -> " with alpha";
          case PREMULTIPLIED -> " with premultiplied alpha";
        };
    int shown = colours instanceof PaletteColours ? sampleType().bits() : bits;
    return shown + "-bit " + kind + (colours.channels() == 1 ? "grey" : "colour") + opacity;
  }

  /** Describes an upright image of this layout, and warns of metadata that does not suit it. */
  ImageHeader header(
      Extents extents, Orientation orientation, Metadata metadata, List<String> warnings) {
    int channels = colours.channels();
    AlphaBand kept = alpha == AlphaBand.NONE && planes() > channels ? AlphaBand.STRAIGHT : alpha;
    return new ImageHeader(
        extents, channels, sampleType(), kept, metadata.fitted(channels, orientation, warnings));
  }

  /** Refuses a size at which the raster would not fit, with the planes if it is read whole. */
  void checkSize(Path file, long width, long height, boolean whole) throws InputException {
    int planeBytes = whole ? planes() * sampleType().precision().bytes() : 0;
    ImageLimits.checkSize(
        file, new Extents(1, height, width), bands, planeBytes + bands * bits / 8.0);
  }
}
