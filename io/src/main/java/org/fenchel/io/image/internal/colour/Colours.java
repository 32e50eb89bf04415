package org.fenchel.io.image.internal.colour;

import org.fenchel.io.InputException;

/** A way to get grey or RGB planes from the leading bands of a raster. */
public sealed interface Colours
    permits DirectColours, InvertedGrey, PaletteColours, InkColours, LabColours {
  /** Where converted pixels go. */
  interface Target {
    /**
     * Stores {@code count} pixels of one plane, from (x, y) along a stored row. Pixel i is {@code
     * samples[first + i·stride] / white}.
     *
     * @throws InputException if one is infinite, or a NaN that is not kept
     */
    void put(
        int plane, int x, int y, int count, double[] samples, int first, int stride, double white)
        throws InputException;

    /** Names the stored pixel (x, y) in a message. */
    String place(int x, int y);
  }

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
  void put(double[] row, int stride, double white, int x, int y, int count, Target planes)
      throws InputException;
}
