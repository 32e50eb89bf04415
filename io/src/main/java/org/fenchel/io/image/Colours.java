package org.fenchel.io.image;

import org.fenchel.io.InputException;

/** A way to get grey or RGB planes from the leading bands of a raster. */
sealed interface Colours
    permits DirectColours, InvertedGrey, PaletteColours, InkColours, LabColours {
  /** Returns the number of bands that it reads. */
  int bands();

  /** Returns 1 for grey and 3 for RGB. */
  int channels();

  /** Returns the number of planes that it fills: one more where colours can be transparent. */
  default int planes() {
    return channels();
  }

  /**
   * Converts {@code count} pixels from (x, y) along a stored row. It may overwrite their colour
   * bands, and the {@code count} numbers that follow the last pixel.
   *
   * @param stride the number of samples per pixel
   * @param white the stored value that stands for 1
   */
  void put(double[] row, int stride, double white, int x, int y, int count, Planes planes)
      throws InputException;
}
