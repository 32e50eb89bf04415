package org.fenchel.io.image.internal.colour;

import org.fenchel.io.InputException;

/** TIFF's WhiteIsZero: the grey scale runs backwards through the range of the type. */
public record InvertedGrey(boolean signed) implements Colours {
  @Override
  public int bands() {
    return 1;
  }

  @Override
  public int channels() {
    return 1;
  }

  @Override
  public void put(
      double[] row, int stride, double white, int x, int y, int count, Colours.Target planes)
      throws InputException {
    // k ↦ lowest + highest − k
    double ends = signed ? -1 : white;
    for (int pixel = 0; pixel < count * stride; pixel += stride) {
      row[pixel] = ends - row[pixel];
    }
    planes.put(0, x, y, count, row, 0, stride, white);
  }
}
