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
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Resolution;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffTag;
import org.jspecify.annotations.Nullable;

/**
 * Writes uncompressed TIFF: a directory, then the samples. That needs no codec and no raster, and
 * it holds signed bytes and unsigned 32-bit integers, which ImageIO's rasters cannot tell apart
 * from their opposites.
 *
 * <p>The directories of further pages come last, because ImageJ expects the samples of all slices
 * to lie one after another.
 */
final class TiffWriter {
  private static final long MAX_OFFSET = 0xffff_ffffL;
  private static final int STRIP_BYTES = 1 << 20;
  private static final int HEADER = 8;

  /** Room for the directory and for the positions of all strips. */
  private static final int MAX_DIRECTORY = 1 << 17;

  /** Room for the directory of a further page, without the positions of its strips. */
  private static final int PAGE_DIRECTORY = 320;

  private record Field(int type, int count, ByteBuffer values) {}

  private final Map<Integer, Field> fields = new TreeMap<>();

  private TiffWriter() {}

  /** Returns the limit that the image is beyond, as the end of a message, or null. */
  static @Nullable String exceededLimit(Image image) {
    long other = (long) MAX_DIRECTORY + image.metadata().profile().length;
    long strips = (image.height() - 1) / rowsPerStrip(image) + 1L;
    other += (image.depth() - 1) * (PAGE_DIRECTORY + 8 * strips);
    return sliceBytes(image) * image.depth() + other > MAX_OFFSET
        ? "TIFF holds at most 4 GiB. Write .npy instead."
        : null;
  }

  static List<String> write(Image image, OutputStream out) throws IOException {
    SampleType type = storedType(image);
    OutputSamples samples = new OutputSamples(image, ImageFormat.TIFF, type);
    TiffWriter writer = new TiffWriter();
    writer.describeSamples(image, type, samples.bands());
    writer.describeMetadata(image);
    // The size of a directory does not depend on the positions in it.
    writer.describeStrips(image, 0);
    long start = (long) HEADER + writer.directory(HEADER, 0).length;
    long end = start + sliceBytes(image) * image.depth();
    int padding = image.depth() == 1 ? 0 : (int) (-end & 7);
    writer.describeStrips(image, start);
    out.write(new byte[] {'I', 'I', 42, 0, HEADER, 0, 0, 0});
    out.write(writer.directory(HEADER, image.depth() == 1 ? 0 : end + padding));
    writeSamples(samples, type, out);
    out.write(new byte[padding]);
    writer.writeFurtherPages(image, start, end + padding, out);
    return samples.warnings();
  }

  private void writeFurtherPages(
      Image image, long samplesStart, long directoriesStart, OutputStream out) throws IOException {
    fields.remove(TiffTag.DESCRIPTION);
    fields.remove(TiffTag.ICC_PROFILE);
    int size = directory(0, 0).length;
    for (int slice = 1; slice < image.depth(); slice++) {
      long at = directoriesStart + (slice - 1L) * size;
      describeStrips(image, samplesStart + slice * sliceBytes(image));
      out.write(directory(at, slice == image.depth() - 1 ? 0 : at + size));
    }
  }

  private static void writeSamples(OutputSamples samples, SampleType type, OutputStream out)
      throws IOException {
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
  }

  /** Few programs read 64-bit integers, and the pixels have only the 53 bits of a double. */
  private static SampleType storedType(Image image) {
    return image.sampleType().bits() == 64 ? SampleType.FLOAT64 : image.sampleType();
  }

  private static long rowBytes(Image image) {
    int bands = image.channels() + (image.alpha() == null ? 0 : 1);
    return (long) image.width() * bands * storedType(image).bits() / 8;
  }

  private static long sliceBytes(Image image) {
    return rowBytes(image) * image.height();
  }

  private static int rowsPerStrip(Image image) {
    return (int) Math.min(image.height(), Math.max(1, STRIP_BYTES / rowBytes(image)));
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

  private void describeMetadata(Image image) {
    Metadata metadata = image.metadata();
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
    String settings =
        (image.depth() == 1 ? "" : metadata.stacking().imageJSettings(image.depth()))
            + (resolution.imageJUnit().isEmpty() ? "" : "unit=" + resolution.imageJUnit() + "\n");
    if (!settings.isEmpty()) {
      String text = "ImageJ=1.11a\n" + settings + "\0";
      putBytes(
          TiffTag.DESCRIPTION, TiffDirectory.ASCII, text.getBytes(StandardCharsets.ISO_8859_1));
    }
  }

  private void describeStrips(Image image, long start) {
    long rowBytes = rowBytes(image);
    int rows = rowsPerStrip(image);
    long[] counts = new long[(image.height() - 1) / rows + 1];
    Arrays.fill(counts, rows * rowBytes);
    counts[counts.length - 1] = ((image.height() - 1) % rows + 1) * rowBytes;
    long[] offsets = new long[counts.length];
    putLongs(TiffTag.ROWS_PER_STRIP, rows);
    putLongs(TiffTag.STRIP_BYTE_COUNTS, counts);
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = start + i * rowBytes * rows;
    }
    putLongs(TiffTag.STRIP_OFFSETS, offsets);
  }

  /** Returns the directory for the position {@code at}, with that of the next one or 0. */
  private byte[] directory(long at, long next) {
    int end = aligned(2 + 12 * fields.size() + 4);
    int room = end;
    for (Field field : fields.values()) {
      room += aligned(field.values().capacity());
    }
    ByteBuffer out = allocate(room);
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
        out.putInt((int) (at + end)).put(end, values);
        end += aligned(values.length);
      }
    }
    out.putInt((int) next);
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
