package org.fenchel.io.image.internal;

import org.fenchel.imaging.Region;

/** What turns stored pixels upright, in the order of the values 1 to 8 of the Exif and TIFF tag. */
public enum Orientation {
  UPRIGHT(false, false, false),
  MIRROR_LEFT_RIGHT(false, true, false),
  HALF_TURN(false, true, true),
  MIRROR_TOP_BOTTOM(false, false, true),
  TRANSPOSE(true, false, false),
  TURN_CLOCKWISE(true, true, false),
  TRANSVERSE(true, true, true),
  TURN_ANTICLOCKWISE(true, false, true);

  private final boolean transposes;
  private final boolean reversesColumns;
  private final boolean reversesRows;

  Orientation(boolean transposes, boolean reversesColumns, boolean reversesRows) {
    this.transposes = transposes;
    this.reversesColumns = reversesColumns;
    this.reversesRows = reversesRows;
  }

  /** Takes any other value than 1 to 8 as upright, as viewers do. */
  static Orientation ofTag(long value) {
    return value >= 1 && value <= 8 ? values()[(int) value - 1] : UPRIGHT;
  }

  boolean transposes() {
    return transposes;
  }

  /** Returns the size of the upright picture. */
  public Extents upright(long storedWidth, long storedHeight) {
    return transposes
        ? new Extents(1, storedWidth, storedHeight)
        : new Extents(1, storedHeight, storedWidth);
  }

  /** Returns the rows and columns of the stored picture that show a region of the upright one. */
  public Region stored(Region region, Extents upright) {
    int row = reversesRows ? (int) upright.height() - region.row() - region.height() : region.row();
    int column =
        reversesColumns
            ? (int) upright.width() - region.column() - region.width()
            : region.column();
    return transposes
        ? new Region(0, column, row, 1, region.width(), region.height())
        : new Region(0, row, column, 1, region.height(), region.width());
  }

  /** Returns where the stored pixel (x, y) lies in one slice of a region of the upright picture. */
  public int index(int x, int y, Region region, Extents upright) {
    int column = transposes ? y : x;
    int row = transposes ? x : y;
    return ((reversesRows ? (int) upright.height() - 1 - row : row) - region.row()) * region.width()
        + (reversesColumns ? (int) upright.width() - 1 - column : column)
        - region.column();
  }

  /** Returns the distance in an upright plane between neighbours in a stored row. */
  public int step(int width) {
    if (transposes) {
      return reversesRows ? -width : width;
    }
    return reversesColumns ? -1 : 1;
  }
}
