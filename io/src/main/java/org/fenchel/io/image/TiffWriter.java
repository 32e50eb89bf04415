package org.fenchel.io.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes uncompressed TIFF: a directory, then the samples. That needs no codec and no raster, and
 * it holds signed bytes and unsigned 32-bit integers, which ImageIO's rasters cannot tell apart
 * from their opposites.
 */
final class TiffWriter {
  private static final long MAX_OFFSET = 0xffff_ffffL;
  private static final int STRIP_BYTES = 1 << 20;
  private static final int HEADER = 8;

  /** Room for the directory and for the positions of all strips. */
  private static final int MAX_DIRECTORY = 1 << 17;

  private record Field(int type, int count, ByteBuffer values) {}

  private final Map<Integer, Field> fields = new TreeMap<>();

  private TiffWriter() {}

  /** Returns the limit that the image is beyond, as the end of a message, or null. */
  static @Nullable String exceededLimit(Image image) {
    long other = (long) MAX_DIRECTORY + image.metadata().profile().length;
    return rowBytes(image) * image.height() + other > MAX_OFFSET
        ? "TIFF holds at most 4 GiB. Write .npy instead."
        : null;
  }

  static List<String> write(Image image, OutputStream out) throws IOException {
    SampleType type = storedType(image);
    OutputSamples samples = new OutputSamples(image, ImageFormat.TIFF, type);
    TiffWriter writer = new TiffWriter();
    writer.describeSamples(image, type, samples.bands());
    writer.describeMetadata(image.metadata());
    writer.describeStrips(image);
    out.write(writer.directory());

    double[] run = samples.run();
    ByteBuffer bytes = allocate(run.length * type.bits() / 8);
    for (int count = samples.next(); count > 0; count = samples.next()) {
      bytes.clear();
      for (int i = 0; i < count; i++) {
        switch (type) {
          case UINT8, INT8 -> bytes.put((byte) (int) run[i]);
          case UINT16, INT16 -> bytes.putShort((short) (int) run[i]);
          case UINT32, INT32 -> bytes.putInt((int) (long) run[i]);
          case FLOAT32 -> bytes.putFloat((float) run[i]);
          default -> bytes.putDouble(run[i]);
        }
      }
      out.write(bytes.array(), bytes.arrayOffset(), bytes.position());
    }
    return samples.warnings();
  }

  /** Few programs read 64-bit integers, and the pixels have only the 53 bits of a double. */
  private static SampleType storedType(Image image) {
    return image.sampleType().bits() == 64 ? SampleType.FLOAT64 : image.sampleType();
  }

  private static long rowBytes(Image image) {
    int bands = image.channels() + (image.alpha() == null ? 0 : 1);
    return (long) image.width() * bands * storedType(image).bits() / 8;
  }

  private void describeSamples(Image image, SampleType type, int bands) {
    putLongs(TiffTag.WIDTH, image.width());
    putLongs(TiffTag.HEIGHT, image.height());
    putShorts(TiffTag.BITS_PER_SAMPLE, type.bits(), bands);
    putShorts(TiffTag.COMPRESSION, 1, 1);
    putShorts(TiffTag.PHOTOMETRIC, image.channels() == 1 ? 1 : 2, 1);
    putShorts(TiffTag.SAMPLES_PER_PIXEL, bands, 1);
    putShorts(TiffTag.PLANAR_CONFIGURATION, 1, 1);
    putShorts(TiffTag.SAMPLE_FORMAT, type.isFloat() ? 3 : type.isSignedInteger() ? 2 : 1, bands);
    Alpha alpha = image.alpha();
    if (alpha != null) {
      putShorts(TiffTag.EXTRA_SAMPLES, alpha.premultiplied() ? 1 : 2, 1);
    }
  }

  private void describeMetadata(Metadata metadata) {
    if (metadata.profile().length > 0) {
      putBytes(TiffTag.ICC_PROFILE, TiffDirectory.UNDEFINED, metadata.profile());
    }
    Resolution resolution = metadata.resolution();
    if (resolution == null) {
      resolution = new Resolution(1, 1, Resolution.Unit.NONE, "");
    }
    putRational(TiffTag.X_RESOLUTION, resolution.x());
    putRational(TiffTag.Y_RESOLUTION, resolution.y());
    int unit =
        switch (resolution.unit()) {
          case NONE -> 1;
          case INCH -> 2;
          case CENTIMETRE -> 3;
        };
    putShorts(TiffTag.RESOLUTION_UNIT, unit, 1);
    if (!resolution.imageJUnit().isEmpty()) {
      String text = "ImageJ=1.11a\nunit=" + resolution.imageJUnit() + "\n\0";
      putBytes(
          TiffTag.DESCRIPTION, TiffDirectory.ASCII, text.getBytes(StandardCharsets.ISO_8859_1));
    }
  }

  /** Comes last, because the samples start where the finished directory ends. */
  private void describeStrips(Image image) {
    long rowBytes = rowBytes(image);
    int rows = (int) Math.min(image.height(), Math.max(1, STRIP_BYTES / rowBytes));
    long[] counts = new long[(image.height() - 1) / rows + 1];
    Arrays.fill(counts, rows * rowBytes);
    counts[counts.length - 1] = ((image.height() - 1) % rows + 1) * rowBytes;
    long[] offsets = new long[counts.length];
    putLongs(TiffTag.ROWS_PER_STRIP, rows);
    putLongs(TiffTag.STRIP_BYTE_COUNTS, counts);
    putLongs(TiffTag.STRIP_OFFSETS, offsets);
    int start = directory().length;
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = start + i * rowBytes * rows;
    }
    putLongs(TiffTag.STRIP_OFFSETS, offsets);
  }

  private byte[] directory() {
    int end = aligned(HEADER + 2 + 12 * fields.size() + 4);
    int room = end;
    for (Field field : fields.values()) {
      room += aligned(field.values().capacity());
    }
    ByteBuffer out = allocate(room);
    out.put((byte) 'I').put((byte) 'I').putShort((short) 42).putInt(HEADER);
    out.putShort((short) fields.size());
    for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
      Field field = entry.getValue();
      byte[] values = new byte[field.values().capacity()];
      field.values().get(0, values);
      out.putShort(entry.getKey().shortValue())
          .putShort((short) field.type())
          .putInt(field.count());
      if (values.length <= 4) {
        out.put(Arrays.copyOf(values, 4));
      } else {
        out.putInt(end).put(end, values);
        end += aligned(values.length);
      }
    }
    byte[] directory = new byte[end];
    out.get(0, directory);
    return directory;
  }

  private void putShorts(int tag, int value, int repeats) {
    ByteBuffer values = allocate(2 * repeats);
    while (values.hasRemaining()) {
      values.putShort((short) value);
    }
    fields.put(tag, new Field(TiffDirectory.SHORT, repeats, values));
  }

  private void putLongs(int tag, long... numbers) {
    ByteBuffer values = allocate(4 * numbers.length);
    for (long number : numbers) {
      values.putInt((int) number);
    }
    fields.put(tag, new Field(TiffDirectory.LONG, numbers.length, values));
  }

  private void putRational(int tag, double value) {
    long denominator = 1;
    while (denominator < 1_000_000_000
        && value * (double) denominator != Math.rint(value * (double) denominator)
        && value * (double) denominator * 10 <= Integer.MAX_VALUE) {
      denominator *= 10;
    }
    long numerator = Math.min(MAX_OFFSET, Math.round(value * (double) denominator));
    ByteBuffer values = allocate(8).putInt((int) numerator).putInt((int) denominator);
    fields.put(tag, new Field(TiffDirectory.RATIONAL, 1, values));
  }

  private void putBytes(int tag, int type, byte[] bytes) {
    fields.put(tag, new Field(type, bytes.length, ByteBuffer.wrap(bytes)));
  }

  private static int aligned(int size) {
    return (size + 7) & -8;
  }

  private static ByteBuffer allocate(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
