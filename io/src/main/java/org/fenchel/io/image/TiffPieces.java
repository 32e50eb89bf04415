package org.fenchel.io.image;

import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.tiff.TiffCompression;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffTag;
import org.fenchel.io.image.internal.tiff.TiffUnpacker;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Heap;

/**
 * The strips or tiles of a page: where they lie, and whether they are all there and can hold what
 * the page claims. They are numbered row by row, and those of separate planes band after band.
 */
final class TiffPieces {
  /** Subsampled colour can shrink YCbCr to little over a third before any compression. */
  private static final int MAX_SUBSAMPLING = 3;

  private final Path file;
  private final FileBytes bytes;
  private final TiffCompression compression;
  private final long[] offsets;
  private final long[] counts;
  private final boolean tiled;
  private final long width;
  private final long height;
  private final long pieceWidth;
  private final long pieceHeight;
  private final boolean planar;
  private final BandLayout layout;
  private final boolean subsampled;

  TiffPieces(Path file, FileBytes bytes, TiffDirectory page, BandLayout layout, boolean subsampled)
      throws InputException {
    this.layout = layout;
    this.subsampled = subsampled;
    this.file = file;
    this.bytes = bytes;
    this.compression = TiffCompression.of(file, page);
    boolean tileFields = page.count(TiffTag.TILE_OFFSETS) > 0;
    this.offsets = page.integers(tileFields ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS);
    this.counts = page.integers(tileFields ? TiffTag.TILE_BYTE_COUNTS : TiffTag.STRIP_BYTE_COUNTS);
    this.tiled = page.count(TiffTag.TILE_WIDTH) > 0;
    this.width = page.integer(TiffTag.WIDTH, 0);
    this.height = page.integer(TiffTag.HEIGHT, 0);
    this.pieceWidth = page.integer(TiffTag.TILE_WIDTH, width);
    long stripHeight = Math.min(height, page.integer(TiffTag.ROWS_PER_STRIP, height));
    this.pieceHeight = page.integer(TiffTag.TILE_HEIGHT, stripHeight);
    this.planar = page.integer(TiffTag.PLANAR_CONFIGURATION, 1) == 2;
  }

  void check() throws InputException {
    if (Math.min(width, height) > 0 && Math.min(pieceWidth, pieceHeight) <= 0) {
      throw damaged("its " + name() + "s have no size");
    }
    for (int i = 0; i < Math.min(offsets.length, counts.length); i++) {
      TiffDirectory.checkInside(file, bytes, offsets[i], counts[i], 1, "a " + name());
    }
    if (leastBytes() > bytes.length()) {
      throw ImageLimits.moreThanTheFileHolds(file, width, height);
    }
    ImageLimits.checkSides(file, new Extents(1, height, width));
    ImageLimits.checkSides(file, new Extents(1, pieceHeight, pieceWidth));

    long down = (height - 1) / pieceHeight + 1;
    long needed = ((width - 1) / pieceWidth + 1) * down * (planar ? layout.bands() : 1);
    if (offsets.length < needed || (offsets.length > needed && offsets[(int) needed] != 0)) {
      throw damaged("its size needs " + needed + " " + name() + "s, but it has " + offsets.length);
    }
    long rowBytes = rowBytes();
    for (int i = 0; i < needed; i++) {
      // Old writers leave the counts out, or at zero.
      long count = i < counts.length ? counts[i] : 0;
      long rows = tiled ? pieceHeight : rows(i);
      if (offsets[i] == 0) {
        throw damaged(name() + " " + i + " was never written");
      }
      boolean plain = compression == TiffCompression.NONE && !subsampled;
      if (plain && count > 0 && count < rows * rowBytes) {
        throw damaged(name() + " " + i + " has " + count + " bytes, but needs " + rows * rowBytes);
      }
      TiffDirectory.checkInside(
          file, bytes, offsets[i], plain ? rows * rowBytes : 1, 1, "a " + name());
    }
  }

  /** Refuses pieces that are too large to be unpacked, each into one array of this many bytes. */
  void checkUnpacked(double arrayBytes) throws InputException {
    String claim =
        "a "
            + name()
            + " of "
            + pieceWidth
            + " x "
            + pieceHeight
            + " pixels is unpacked as a whole, which ";
    if (arrayBytes > Shape.MAX_SIZE) {
      throw new InputException(
          file,
          claim + "is above the limit of 2 GiB. Save the TIFF uncompressed, or in small tiles.");
    }
    if (arrayBytes > (double) Heap.size()) {
      throw new InputException(file, claim + "needs " + Heap.shortfall(arrayBytes));
    }
  }

  /** Returns the fewest bytes that the page could be compressed to. */
  double leastBytes() {
    double pixels = (double) Math.max(width, pieceWidth) * (double) Math.max(height, pieceHeight);
    double ratio = (double) compression.maxRatio() * (subsampled ? MAX_SUBSAMPLING : 1);
    return pixels * layout.bands() * layout.bits() / 8 / ratio;
  }

  /** Checks that this page is the first of {@code slices} that lie one after another. */
  void checkRun(long slices, long directory) throws InputException {
    if (compression != TiffCompression.NONE || tiled || subsampled || !isContiguous()) {
      throw new InputException(
          file,
          "the TIFF claims "
              + slices
              + " slices behind one page, which can be read only from"
              + " consecutive uncompressed strips. Save one slice per page.");
    }
    long end = directory > offsets[0] ? directory : bytes.length();
    if (slices > (end - offsets[0]) / sliceBytes()) {
      throw ImageLimits.moreThanTheFileHolds(file, new Extents(slices, height, width));
    }
  }

  boolean tiled() {
    return tiled;
  }

  int width() {
    return (int) pieceWidth;
  }

  int height() {
    return (int) pieceHeight;
  }

  /** Returns the number of pieces side by side. */
  int across() {
    return (int) ((width - 1) / pieceWidth + 1);
  }

  /** Returns the number of pieces that cover the page once. */
  int perPlane() {
    return across() * (int) ((height - 1) / pieceHeight + 1);
  }

  /** Returns the number of separate planes. */
  int planes() {
    return planar ? layout.bands() : 1;
  }

  /** Returns the rows of a piece that are inside the page. */
  int rows(int piece) {
    return (int) Math.min(pieceHeight, height - piece % perPlane() / across() * pieceHeight);
  }

  /** Returns the columns of a piece that are inside the page. */
  int columns(int piece) {
    return (int) Math.min(pieceWidth, width - piece % across() * pieceWidth);
  }

  /** Returns the position of a piece, in one of the slices of a checked run. */
  long offset(int piece, int slice) {
    return offsets[piece] + slice * sliceBytes();
  }

  /** Returns the stored length of a piece, or the rest of the file if none is stated. */
  long count(int piece) {
    return piece < counts.length && counts[piece] > 0
        ? counts[piece]
        : bytes.length() - offsets[piece];
  }

  long heldBytes() {
    return (long) Long.BYTES * (offsets.length + (long) counts.length);
  }

  /** Inflates a piece, and verifies the checksum that follows its last row. */
  int inflate(int piece, TiffUnpacker unpacker, byte[] target, int offset, int length)
      throws InputException {
    // Some writers pad a piece, but a stream far longer than it is not worth following.
    long most = MAX_SUBSAMPLING * pieceHeight * rowBytes() + (1 << 24);
    unpacker.start(offsets[piece], count(piece));
    int done = unpacker.inflate(target, offset, length, most);
    if (done == TiffUnpacker.DAMAGED) {
      throw damaged(name() + " " + piece + ", at byte " + offsets[piece] + ", fails its checksum");
    }
    return done;
  }

  private boolean isContiguous() {
    long down = (height - 1) / pieceHeight + 1;
    for (int i = 0; i < down * (planar ? layout.bands() : 1); i++) {
      if (offsets[i] != offsets[0] + (i / down * height + i % down * pieceHeight) * rowBytes()) {
        return false;
      }
    }
    return true;
  }

  /** Returns the length of one row of a piece, in one plane. */
  long rowBytes() {
    return (pieceWidth * (planar ? 1 : layout.bands()) * layout.bits() + 7) / 8;
  }

  private long sliceBytes() {
    return rowBytes() * height * (planar ? layout.bands() : 1);
  }

  private String name() {
    return tiled ? "tile" : "strip";
  }

  private InputException damaged(String cause) {
    return new InputException(file, "the TIFF is damaged: " + cause + ".");
  }
}
