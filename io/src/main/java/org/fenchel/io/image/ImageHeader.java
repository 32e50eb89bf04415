package org.fenchel.io.image;

import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.Metadata;

/**
 * All that is known of an upright image or stack besides its pixels.
 *
 * @param channels 1 for grey and 3 for colour, without alpha
 */
record ImageHeader(
    Extents extents,
    int channels,
    SampleType sampleType,
    BandLayout.AlphaBand alpha,
    Metadata metadata) {
  /** Describes an image that has neither alpha nor metadata. */
  static ImageHeader plain(Extents extents, int channels, SampleType sampleType) {
    return new ImageHeader(extents, channels, sampleType, BandLayout.AlphaBand.NONE, Metadata.NONE);
  }

  boolean hasAlpha() {
    return alpha != BandLayout.AlphaBand.NONE;
  }

  /** Returns the number of channels, with alpha. */
  int planes() {
    return hasAlpha() ? channels + 1 : channels;
  }

  /** Refuses a size at which the planes, and so many more bytes, would not fit into memory. */
  void checkFits(Path file, long otherBytes) throws InputException {
    double pixels = (double) extents.depth() * (double) extents.height() * (double) extents.width();
    ImageLimits.checkSize(
        file, extents, 1, planes() * sampleType.precision().bytes() + (double) otherBytes / pixels);
  }
}
