package org.fenchel.io.image.internal.colour;

import java.nio.file.Path;
import java.util.Arrays;
import org.fenchel.io.InputException;

/** Indices into a table of 8-bit colours. A table that holds only greys gives a grey image. */
public final class PaletteColours implements Colours {
  private final Path file;
  private final int channels;
  private final int[][] tables;

  /** Takes tables of one length; {@code alpha} may be empty instead. */
  public PaletteColours(Path file, int[] red, int[] green, int[] blue, int[] alpha) {
    this.file = file;
    this.channels = Arrays.equals(red, green) && Arrays.equals(red, blue) ? 1 : 3;
    int[][] all = channels == 1 ? new int[][] {red, alpha} : new int[][] {red, green, blue, alpha};
    this.tables = alpha.length == 0 ? Arrays.copyOf(all, channels) : all;
  }

  @Override
  public int bands() {
    return 1;
  }

  @Override
  public int channels() {
    return channels;
  }

  @Override
  public int planes() {
    return tables.length;
  }

  @Override
  public void put(
      double[] row, int stride, double white, int x, int y, int count, Colours.Target planes)
      throws InputException {
    int spare = count * stride;
    for (int plane = 0; plane < tables.length; plane++) {
      int[] table = tables[plane];
      for (int i = 0; i < count; i++) {
        int index = (int) row[i * stride];
        if (index >= table.length) {
          throw new InputException(
              file,
              planes.place(x + i, y)
                  + " has colour "
                  + index
                  + ", but the palette ends at "
                  + (table.length - 1)
                  + ".");
        }
        row[spare + i] = table[index];
      }
      planes.put(plane, x, y, count, row, spare, 1, 255);
    }
  }
}
