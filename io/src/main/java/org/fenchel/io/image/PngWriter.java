package org.fenchel.io.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Resolution;
import org.fenchel.io.image.internal.SampleWriter;
import org.fenchel.kernel.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Writes PNG row by row, with 8 bits where the source had no more, and otherwise with 16. ImageIO's
 * encoder would need the whole image at once.
 */
final class PngWriter implements SampleWriter {
  private static final int CHUNK = 1 << 15;
  private static final int SUB = 1;
  private static final int UP = 2;
  private static final int AVERAGE = 3;
  private static final int PAETH = 4;

  private final OutputStream out;
  private final boolean wide;
  private final int pixelBytes;
  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
  private final byte[] packed = new byte[CHUNK];
  private final byte[] filtered;

  /** Both rows start with a pixel of zeros, which the filters take to lie left of the image. */
  private byte[] row;

  private byte[] above;
  private int position;
  private int packedLength;

  private PngWriter(ImageHeader image, OutputStream out) {
    this.out = out;
    this.wide = storedType(image) == SampleType.UINT16;
    this.pixelBytes = image.planes() * (wide ? 2 : 1);
    int rowBytes = (int) image.extents().width() * pixelBytes;
    this.row = new byte[pixelBytes + rowBytes];
    this.above = new byte[row.length];
    this.filtered = new byte[1 + rowBytes];
    this.position = pixelBytes;
  }

  /** Returns the limit that the image is beyond, as the end of a message, or null. */
  static @Nullable String exceededLimit(ImageHeader image) {
    // Decoders count the bits of a row in an int.
    return 16 * image.extents().width() * image.planes() > Shape.MAX_SIZE
        ? "PNG output holds under 2^27 samples in a row. Write .tif or .npy instead."
        : null;
  }

  static SampleType storedType(ImageHeader image) {
    return image.sampleType().bits() == 8 ? SampleType.UINT8 : SampleType.UINT16;
  }

  /** Writes all that comes before the pixels. */
  static SampleWriter start(ImageHeader image, OutputStream out) throws IOException {
    byte[] header = new byte[13];
    ByteBuffer.wrap(header)
        .putInt((int) image.extents().width())
        .putInt((int) image.extents().height())
        .put((byte) storedType(image).bits())
        .put((byte) ((image.channels() == 1 ? 0 : 2) | (image.hasAlpha() ? 4 : 0)));
    out.write("\211PNG\r\n\032\n".getBytes(StandardCharsets.ISO_8859_1));
    writeChunk(out, "IHDR", header, header.length);
    writeMetadata(out, image.metadata());
    return new PngWriter(image, out);
  }

  @Override
  public void write(double[] samples, int count) throws IOException {
    int done = 0;
    while (done < count) {
      int taken = Math.min(count - done, (row.length - position) / (wide ? 2 : 1));
      append(samples, done, taken);
      done += taken;
      if (position == row.length) {
        filter(bestFilter());
        deflater.setInput(filtered);
        while (!deflater.needsInput()) {
          deflate();
        }
        byte[] free = above;
        above = row;
        row = free;
        position = pixelBytes;
      }
    }
  }

  @Override
  public void finish() throws IOException {
    deflater.finish();
    while (!deflater.finished()) {
      deflate();
    }
    deflater.end();
    if (packedLength > 0) {
      writeChunk(out, "IDAT", packed, packedLength);
    }
    writeChunk(out, "IEND", packed, 0);
  }

  private void append(double[] samples, int from, int count) {
    for (int i = from; i < from + count; i++) {
      int sample = (int) samples[i];
      if (wide) {
        row[position++] = (byte) (sample >> 8);
      }
      row[position++] = (byte) sample;
    }
  }

  /** The standard's heuristic: the filter whose signed bytes have the least absolute sum. */
  private int bestFilter() {
    long none = 0;
    long sub = 0;
    long up = 0;
    long average = 0;
    long paeth = 0;
    for (int i = pixelBytes; i < row.length; i++) {
      int a = row[i - pixelBytes] & 0xff;
      int b = above[i] & 0xff;
      none += Math.abs(row[i]);
      sub += Math.abs((byte) (row[i] - a));
      up += Math.abs((byte) (row[i] - b));
      average += Math.abs((byte) (row[i] - (a + b) / 2));
      paeth += Math.abs((byte) (row[i] - paeth(a, b, above[i - pixelBytes] & 0xff)));
    }
    long least = Math.min(Math.min(none, sub), Math.min(up, Math.min(average, paeth)));
    return least == none
        ? 0
        : least == sub ? SUB : least == up ? UP : least == average ? AVERAGE : PAETH;
  }

  private void filter(int type) {
    filtered[0] = (byte) type;
    for (int i = pixelBytes; i < row.length; i++) {
      int a = row[i - pixelBytes] & 0xff;
      int b = above[i] & 0xff;
      int predicted =
          switch (type) {
            case SUB -> a;
            case UP -> b;
            case AVERAGE -> (a + b) / 2;
            case PAETH -> paeth(a, b, above[i - pixelBytes] & 0xff);
            default -> 0;
          };
      filtered[1 + i - pixelBytes] = (byte) (row[i] - predicted);
    }
  }

  /** Returns whichever of the left, upper and upper left bytes is nearest to a + b − c. */
  private static int paeth(int a, int b, int c) {
    int fromA = Math.abs(b - c);
    int fromB = Math.abs(a - c);
    int fromC = Math.abs(a + b - 2 * c);
    // Masks, because noise would defeat the prediction of branches.
    int nearer = a ^ ((a ^ b) & ((fromB - fromA) >> 31));
    return nearer ^ ((nearer ^ c) & ((fromC - Math.min(fromA, fromB)) >> 31));
  }

  private void deflate() throws IOException {
    packedLength += deflater.deflate(packed, packedLength, CHUNK - packedLength);
    if (packedLength == CHUNK) {
      writeChunk(out, "IDAT", packed, CHUNK);
      packedLength = 0;
    }
  }

  private static void writeMetadata(OutputStream out, Metadata metadata) throws IOException {
    out.write(metadata.pngColourChunks());
    if (metadata.profile().length > 0) {
      ByteArrayOutputStream data = new ByteArrayOutputStream();
      data.writeBytes("ICC profile\0\0".getBytes(StandardCharsets.US_ASCII));
      try (OutputStream deflated = new DeflaterOutputStream(data)) {
        deflated.write(metadata.profile());
      }
      writeChunk(out, "iCCP", data.toByteArray(), data.size());
    }
    Resolution resolution = metadata.resolution();
    if (resolution != null) {
      boolean perMetre = resolution.unit() != Resolution.Unit.NONE;
      Resolution stored =
          perMetre ? resolution.per(Resolution.Unit.CENTIMETRE) : resolution.wholeRatio();
      long x = Math.round(stored.x() * (perMetre ? 100 : 1));
      long y = Math.round(stored.y() * (perMetre ? 100 : 1));
      if (Math.min(x, y) >= 1 && Math.max(x, y) <= Integer.MAX_VALUE) {
        ByteBuffer data = ByteBuffer.allocate(9).putInt((int) x).putInt((int) y);
        writeChunk(out, "pHYs", data.put((byte) (perMetre ? 1 : 0)).array(), 9);
      }
    }
  }

  private static void writeChunk(OutputStream out, String name, byte[] data, int length)
      throws IOException {
    byte[] label = name.getBytes(StandardCharsets.US_ASCII);
    CRC32 checksum = new CRC32();
    checksum.update(label);
    checksum.update(data, 0, length);
    out.write(ByteBuffer.allocate(8).putInt(length).put(label).array());
    out.write(data, 0, length);
    out.write(ByteBuffer.allocate(4).putInt((int) checksum.getValue()).array());
  }
}
