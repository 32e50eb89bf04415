package org.fenchel.io.image.internal.colour;

import org.fenchel.io.InputException;

/** Grey or RGB samples, of which one combination may mean transparent. */
public final class DirectColours implements Colours {
  private final int channels;
  private final int[] transparent;

  /** Takes the samples of the transparent colour, if there is one. */
  public DirectColours(int channels, int... transparent) {
    this.channels = channels;
    this.transparent = transparent;
  }

  @Override
  public int bands() {
    return channels;
  }

  @Override
  public int channels() {
    return channels;
  }

  @Override
  public int planes() {
    return transparent.length == 0 ? channels : channels + 1;
  }

  @Override
  public void put(
      double[] row, int stride, double white, int x, int y, int count, Colours.Target planes)
      throws InputException {
    for (int c = 0; c < channels; c++) {
      planes.put(c, x, y, count, row, c, stride, white);
    }
    if (transparent.length > 0) {
      for (int pixel = 0; pixel < count * stride; pixel += stride) {
        boolean opaque = false;
        for (int c = 0; c < channels; c++) {
          opaque |= row[pixel + c] != transparent[c];
        }
        row[pixel] = opaque ? 1 : 0;
      }
      planes.put(channels, x, y, count, row, 0, stride, 1);
    }
  }
}
