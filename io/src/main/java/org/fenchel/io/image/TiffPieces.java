package org.fenchel.io.image;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffTag;

/** Checks that the strips or tiles of a page are all there, and can hold what the page claims. */
final class TiffPieces {
  /** Subsampled colour can shrink YCbCr to little over a third before any compression. */
  private static final int MAX_SUBSAMPLING = 3;

  private final Path file;
  private final ByteBuffer bytes;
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

  TiffPieces(Path file, ByteBuffer bytes, TiffDirectory page, BandLayout layout, boolean subsampled)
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
    if (leastBytes() > bytes.limit()) {
      throw ImageLimits.moreThanTheFileHolds(file, width, height);
    }
    layout.checkSize(file, width, height);
    layout.checkSize(file, pieceWidth, pieceHeight);

    long down = (height - 1) / pieceHeight + 1;
    long needed = ((width - 1) / pieceWidth + 1) * down * (planar ? layout.bands() : 1);
    if (offsets.length < needed || (offsets.length > needed && offsets[(int) needed] != 0)) {
      throw damaged("its size needs " + needed + " " + name() + "s, but it has " + offsets.length);
    }
    long rowBytes = rowBytes();
    for (int i = 0; i < needed; i++) {
      // Old writers leave the counts out, or at zero.
      long count = i < counts.length ? counts[i] : 0;
      long rows = tiled ? pieceHeight : Math.min(pieceHeight, height - i % down * pieceHeight);
      if (offsets[i] == 0) {
        throw damaged(name() + " " + i + " was never written");
      }
      if (compression == TiffCompression.NONE
          && !subsampled
          && count > 0
          && count < rows * rowBytes) {
        throw damaged(name() + " " + i + " has " + count + " bytes, but needs " + rows * rowBytes);
      }
    }
    if (compression == TiffCompression.DEFLATE) {
      verifyChecksums((int) Math.min(needed, counts.length), pieceHeight * rowBytes);
    }
  }

  /** Returns the fewest bytes that the page could be compressed to. */
  double leastBytes() {
    double pixels = (double) Math.max(width, pieceWidth) * (double) Math.max(height, pieceHeight);
    double ratio = (double) compression.maxRatio() * (subsampled ? MAX_SUBSAMPLING : 1);
    return pixels * layout.bands() * layout.bits() / 8 / ratio;
  }

  /** Checks that this page is the first of {@code slices} that lie one after another. */
  void checkRun(long slices, int directory) throws InputException {
    if (compression != TiffCompression.NONE || tiled || subsampled || !isContiguous()) {
      throw new InputException(
          file,
          "the TIFF claims "
              + slices
              + " slices behind one page, which can be read only from"
              + " consecutive uncompressed strips. Save one slice per page.");
    }
    long end = directory > offsets[0] ? directory : bytes.limit();
    if (slices > (end - offsets[0]) / sliceBytes()) {
      throw ImageLimits.moreThanTheFileHolds(file, new Extents(slices, height, width));
    }
  }

  /** Copies a later slice of a checked run to where the directory says that the samples are. */
  void moveToFront(int slice) {
    int length = (int) sliceBytes();
    bytes.put((int) offsets[0], bytes, (int) offsets[0] + slice * length, length);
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

  private long rowBytes() {
    return (pieceWidth * (planar ? 1 : layout.bands()) * layout.bits() + 7) / 8;
  }

  private long sliceBytes() {
    return rowBytes() * height * (planar ? layout.bands() : 1);
  }

  /** The decoder stops at a piece's last row, which can be before the checksum that would fail. */
  private void verifyChecksums(int pieces, long pieceBytes) throws InputException {
    Inflater inflater = new Inflater();
    byte[] discarded = new byte[1 << 16];
    try {
      for (int i = 0; i < pieces; i++) {
        inflater.reset();
        inflater.setInput(bytes.slice((int) offsets[i], (int) counts[i]));
        if (counts[i] > 0 && !inflatesToItsEnd(inflater, discarded, pieceBytes)) {
          throw damaged(name() + " " + i + ", at byte " + offsets[i] + ", fails its checksum");
        }
      }
    } finally {
      inflater.end();
    }
  }

  private static boolean inflatesToItsEnd(Inflater inflater, byte[] discarded, long expected) {
    // Some writers pad a piece, but a stream far longer than it is not worth following.
    long most = MAX_SUBSAMPLING * expected + (1 << 24);
    try {
      int count;
      do {
        count = inflater.inflate(discarded);
      } while (count > 0 && inflater.getBytesWritten() <= most);
      return inflater.finished();
    } catch (DataFormatException e) {
      return false;
    }
  }

  private String name() {
    return tiled ? "tile" : "strip";
  }

  private InputException damaged(String cause) {
    return new InputException(file, "the TIFF is damaged: " + cause + ".");
  }
}
