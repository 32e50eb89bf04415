package org.fenchel.io.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Set;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Decoder;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.io.image.internal.tiff.TiffCompression;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffTag;
import org.fenchel.io.image.internal.tiff.TiffUnpacker;
import org.fenchel.io.internal.NpyType;
import org.jspecify.annotations.Nullable;

/**
 * Reads parts of a page from the strips or tiles that hold them. Uncompressed rows come straight
 * from the file. Other pieces are unpacked whole: by {@link TiffUnpacker} where they hold plain
 * rows, and else by {@link TiffDecoder}.
 */
final class TiffSamples {
  private static final int DIFFERENCES = 2;

  private final Path file;
  private final FileBytes bytes;
  private final TiffPieces pieces;
  private final TiffCompression compression;
  private final SampleRuns.RowFormat format;
  private final ByteOrder order;
  private final boolean differenced;
  private final @Nullable TiffDecoder decoder;
  private final long unpackedBytes;

  /** Takes checked pieces, and the photometric interpretation that a decoder is to be told. */
  TiffSamples(
      Path file,
      FileBytes bytes,
      TiffDirectory page,
      BandLayout layout,
      TiffPieces pieces,
      int photometric)
      throws InputException {
    this.file = file;
    this.bytes = bytes;
    this.pieces = pieces;
    this.compression = TiffCompression.of(file, page);
    this.order = page.order();
    NpyType type =
        layout.bits() % 8 == 0 ? new NpyType(kind(layout), layout.bits() / 8, order) : null;
    this.format = new SampleRuns.RowFormat(layout, type, pieces.planes() > 1);
    long predictor = page.integer(TiffTag.PREDICTOR, 1);
    this.differenced = predictor == DIFFERENCES;
    boolean plainRows =
        compression != TiffCompression.JPEG
            && compression != TiffCompression.FAX
            && photometric != TiffReader.YCBCR
            && page.integer(TiffTag.FILL_ORDER, 1) == 1
            && (predictor == 1
                || (differenced && type != null && compression != TiffCompression.NONE));
    this.decoder = plainRows ? null : new TiffDecoder(file, bytes, page, pieces, photometric);
    double rowBytes =
        plainRows
            ? (double) pieces.rowBytes() * pieces.planes()
            : (double) pieces.width() * layout.bands() * TiffDecoder.sampleBytes(layout);
    boolean inPlace = plainRows && compression == TiffCompression.NONE;
    double unpacked = inPlace ? 0 : rowBytes * pieces.rows(0);
    pieces.checkUnpacked(unpacked);
    this.unpackedBytes = (long) unpacked;
  }

  private static NpyType.Kind kind(BandLayout layout) {
    SampleType type = layout.storedType();
    return type.isFloat()
        ? NpyType.Kind.FLOAT
        : type.isSignedInteger() ? NpyType.Kind.SIGNED : NpyType.Kind.UNSIGNED;
  }

  TiffPieces pieces() {
    return pieces;
  }

  /** Returns the size of an unpacked piece with all its planes, or 0 if none needs unpacking. */
  long unpackedBytes() {
    return unpackedBytes;
  }

  /** Returns the heap that unpacking one piece takes, besides the result. */
  long workingBytes() {
    return decoder == null ? 0 : 2 * unpackedBytes;
  }

  /**
   * Unpacks all planes of a piece, into the array that {@code into} has if that is large enough.
   */
  void unpack(
      int piece, int slice, TiffUnpacker unpacker, TiffCache.Piece into, Set<String> warnings)
      throws IOException {
    if (decoder != null) {
      into.raster = decoder.decode(piece, slice, unpacker, warnings);
      into.bytes = new byte[0];
      return;
    }
    into.raster = null;
    if (into.bytes.length < unpackedBytes) {
      into.bytes = new byte[(int) unpackedBytes];
    }
    int rowBytes = (int) pieces.rowBytes();
    int length = rowBytes * pieces.rows(piece);
    for (int plane = 0; plane < pieces.planes(); plane++) {
      unpackPlane(piece + plane * pieces.perPlane(), unpacker, into.bytes, plane * length, length);
    }
    if (differenced) {
      ByteBuffer samples = ByteBuffer.wrap(into.bytes).order(order);
      int size = format.layout().bits() / 8;
      for (int row = 0; row < pieces.rows(piece) * pieces.planes(); row++) {
        TiffUnpacker.sumDifferences(
            samples, row * rowBytes, rowBytes, size, rowBytes / pieces.width());
      }
    }
  }

  private void unpackPlane(int piece, TiffUnpacker unpacker, byte[] target, int offset, int length)
      throws InputException {
    int done;
    if (compression == TiffCompression.DEFLATE) {
      done = pieces.inflate(piece, unpacker, target, offset, length);
    } else {
      unpacker.start(pieces.offset(piece, 0), pieces.count(piece));
      done =
          compression == TiffCompression.LZW
              ? unpacker.unpackLzw(target, offset, length)
              : unpacker.unpackBits(target, offset, length);
    }
    if (done == TiffUnpacker.DAMAGED) {
      throw Decoder.damaged(file, ImageFormat.TIFF, "it has an LZW code that is not in the table");
    }
    if (done < length) {
      throw Decoder.endsEarly(file, ImageFormat.TIFF);
    }
  }

  /**
   * Hands on the pixels of the stored page that are both wanted and in a piece.
   *
   * @param unpacked the piece, unless it needs no unpacking
   */
  void put(
      int piece,
      int slice,
      TiffCache.@Nullable Piece unpacked,
      Region wanted,
      SampleRuns runs,
      Planes planes)
      throws InputException {
    int left = piece % pieces.across() * pieces.width();
    int top = piece / pieces.across() * pieces.height();
    int x = Math.max(left, wanted.column());
    int firstRow = Math.max(top, wanted.row());
    int count = Math.min(left + pieces.columns(piece), wanted.column() + wanted.width()) - x;
    int endRow = Math.min(top + pieces.rows(piece), wanted.row() + wanted.height());
    if (unpacked != null && unpacked.raster != null) {
      Region part = new Region(0, firstRow, x, 1, endRow - firstRow, count);
      StoredRaster.put(unpacked.raster, left, top, part, format.layout(), runs, planes);
      return;
    }
    long rowBytes = pieces.rowBytes();
    long[] starts = new long[pieces.planes()];
    for (int plane = 0; plane < starts.length; plane++) {
      starts[plane] =
          unpacked == null
              ? pieces.offset(piece + plane * pieces.perPlane(), slice)
              : plane * rowBytes * pieces.rows(piece);
    }
    FileBytes source =
        unpacked == null ? bytes : FileBytes.wrap(file, unpacked.bytes, 0, unpacked.bytes.length);
    for (int y = firstRow; y < endRow; y++) {
      runs.put(source, (y - top) * rowBytes, starts, format, left, x, y, count, planes);
    }
  }
}
