package org.fenchel.io.image;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Set;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.Decoder;
import org.fenchel.io.image.internal.FileBytes;
import org.fenchel.io.image.internal.MemoryInput;
import org.fenchel.io.image.internal.tiff.TiffCompression;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffFields;
import org.fenchel.io.image.internal.tiff.TiffTag;
import org.fenchel.io.image.internal.tiff.TiffUnpacker;

/**
 * Has TwelveMonkeys decode a strip or tile of JPEG, fax, YCbCr or another rare coding. It is shown
 * a file in memory that holds only that piece.
 */
final class TiffDecoder {
  /**
   * TwelveMonkeys refuses a raster 512 times as large as its file, which a compressed mask or blank
   * page can be. {@link TiffPieces} applies the true bound of each compression instead.
   */
  private static final long STATED_LENGTH = 1L << 40;

  /** No coding makes a piece this many times as long, beyond its tables. */
  private static final int MAX_GROWTH = 16;

  private static final int MAX_TABLES = 1 << 20;

  private final Path file;
  private final FileBytes bytes;
  private final TiffPieces pieces;
  private final TiffFields fields;
  private final boolean deflated;
  private final boolean ycbcr;

  TiffDecoder(Path file, FileBytes bytes, TiffDirectory page, TiffPieces pieces, int photometric)
      throws InputException {
    this.file = file;
    this.bytes = bytes;
    this.pieces = pieces;
    this.fields = page.sampleFields();
    this.deflated = TiffCompression.of(file, page) == TiffCompression.DEFLATE;
    this.ycbcr = photometric == TiffReader.YCBCR;
    fields.putShorts(TiffTag.PHOTOMETRIC, photometric, 1);
  }

  /** Returns the most that a sample takes in a raster. Half precision is widened. */
  static int sampleBytes(BandLayout layout) {
    return layout.storedType().bits() / 8;
  }

  Raster decode(int piece, int slice, TiffUnpacker unpacker, Set<String> warnings)
      throws IOException {
    for (int plane = 0; deflated && plane < pieces.planes(); plane++) {
      // The decoder stops at the last row, which can be before the checksum that would fail.
      pieces.inflate(piece + plane * pieces.perPlane(), unpacker, new byte[0], 0, 0);
    }
    byte[] alone = alone(piece, slice);
    Decoder decoder = new Decoder(file, ImageFormat.TIFF);
    // Asked for an image, TwelveMonkeys clips floats to [0, 1].
    Raster raster =
        decoder.decode(
            new TIFFImageReaderSpi().createReaderInstance(null),
            new MemoryInput(alone, alone.length, STATED_LENGTH),
            ycbcr ? Decoder.Output.IMAGE : Decoder.Output.RASTER_OF_IMAGE);
    for (String warning : decoder.warnings()) {
      if (warning.startsWith("Corrupt JPEG") || warning.startsWith("Truncated File")) {
        throw decoder.damaged(warning);
      }
      // This one is also given for a last strip that is rightly shorter than the others.
      if (!warning.startsWith("strip/tileByteCount")) {
        warnings.add("The TIFF decoder reports: " + warning + (warning.endsWith(".") ? "" : "."));
      }
    }
    return raster;
  }

  /** Returns a TIFF file whose only page is this piece. */
  private byte[] alone(int piece, int slice) throws InputException {
    int offsetsTag = pieces.tiled() ? TiffTag.TILE_OFFSETS : TiffTag.STRIP_OFFSETS;
    long most = MAX_GROWTH * pieces.rowBytes() * pieces.height() + MAX_TABLES;
    long[] offsets = new long[pieces.planes()];
    long[] counts = new long[offsets.length];
    for (int plane = 0; plane < counts.length; plane++) {
      int index = piece + plane * pieces.perPlane();
      long rest = bytes.length() - pieces.offset(index, slice);
      counts[plane] = Math.min(pieces.count(index), Math.min(most, rest));
    }
    fields.putLong(TiffTag.WIDTH, pieces.columns(piece));
    fields.putLong(TiffTag.HEIGHT, pieces.rows(piece));
    fields.putWords(pieces.tiled() ? TiffTag.TILE_BYTE_COUNTS : TiffTag.STRIP_BYTE_COUNTS, counts);
    fields.putWords(offsetsTag, offsets);
    byte[] header = fields.header();
    long end = (long) header.length + fields.length();
    for (int plane = 0; plane < offsets.length; plane++) {
      offsets[plane] = end;
      end += counts[plane];
    }
    pieces.checkUnpacked((double) end);
    fields.putWords(offsetsTag, offsets);
    byte[] alone = new byte[(int) end];
    ByteBuffer.wrap(alone).put(header).put(fields.directory(header.length, 0));
    for (int plane = 0; plane < offsets.length; plane++) {
      long at = pieces.offset(piece + plane * pieces.perPlane(), slice);
      bytes.read(at, alone, (int) offsets[plane], (int) counts[plane]);
    }
    return alone;
  }
}
