package org.fenchel.io.image;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.fenchel.io.image.internal.Resolution;
import org.fenchel.io.image.internal.SampleWriter;
import org.fenchel.io.image.internal.tiff.TiffDirectory;
import org.fenchel.io.image.internal.tiff.TiffFields;
import org.fenchel.io.image.internal.tiff.TiffTag;

/**
 * Writes uncompressed TIFF or BigTIFF: a directory, then the samples. That needs no codec and no
 * raster, and it holds signed bytes and unsigned 32-bit integers, which ImageIO's rasters cannot
 * tell apart from their opposites.
 *
 * <p>The directories of further pages come last, because ImageJ expects the samples of all slices
 * to lie one after another.
 */
final class TiffWriter implements SampleWriter {
  /** The longest file whose positions fit into 32 bits. A longer one is BigTIFF. */
  static final long CLASSIC_LIMIT = 0xffff_ffffL;

  private static final int STRIP_BYTES = 1 << 20;

  private final ImageHeader image;
  private final SampleType type;
  private final OutputStream out;
  private final int depth;
  private final long rowBytes;
  private final long sliceBytes;
  private final TiffFields first;
  private final TiffFields further;
  private final long samplesStart;
  private final long samplesEnd;
  private final byte[] bytes;
  private final ByteBuffer buffer;

  private TiffWriter(ImageHeader image, boolean big, OutputStream out) {
    this.image = image;
    this.type = storedType(image);
    this.out = out;
    this.depth = (int) image.extents().depth();
    this.rowBytes = image.extents().width() * image.planes() * type.bits() / 8;
    this.sliceBytes = rowBytes * image.extents().height();
    this.first = page(big);
    this.further = page(big);
    describeFile();
    this.samplesStart = (long) first.header().length + first.length();
    this.samplesEnd = samplesStart + sliceBytes * depth;
    this.bytes = new byte[OutputSamples.RUN * image.planes() * type.bits() / 8];
    this.buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Writes the header and the first directory, as BigTIFF if the file would pass the limit. */
  static SampleWriter start(ImageHeader image, long classicLimit, OutputStream out)
      throws IOException {
    TiffWriter writer = plan(image, classicLimit, out);
    byte[] header = writer.first.header();
    writer.describeStrips(writer.first, writer.samplesStart);
    out.write(header);
    out.write(
        writer.first.directory(header.length, writer.depth == 1 ? 0 : writer.directoryStart(1)));
    return writer;
  }

  static long fileBytes(ImageHeader image) {
    return plan(image, CLASSIC_LIMIT, OutputStream.nullOutputStream()).length();
  }

  /** Few programs read 64-bit integers, and the pixels have only the 53 bits of a double. */
  static SampleType storedType(ImageHeader image) {
    return image.sampleType().bits() == 64 ? SampleType.FLOAT64 : image.sampleType();
  }

  private static TiffWriter plan(ImageHeader image, long classicLimit, OutputStream out) {
    TiffWriter classic = new TiffWriter(image, false, out);
    return classic.length() <= classicLimit ? classic : new TiffWriter(image, true, out);
  }

  @Override
  public void write(double[] samples, int count) throws IOException {
    if (type == SampleType.FLOAT64) {
      buffer.asDoubleBuffer().put(samples, 0, count);
    } else if (type == SampleType.FLOAT32) {
      for (int i = 0; i < count; i++) {
        buffer.putFloat(4 * i, (float) samples[i]);
      }
    } else if (type.bits() == 32) {
      for (int i = 0; i < count; i++) {
        buffer.putInt(4 * i, (int) (long) samples[i]);
      }
    } else if (type.bits() == 16) {
      for (int i = 0; i < count; i++) {
        buffer.putShort(2 * i, (short) (int) samples[i]);
      }
    } else {
      for (int i = 0; i < count; i++) {
        bytes[i] = (byte) (int) samples[i];
      }
    }
    out.write(bytes, 0, count * type.bits() / 8);
  }

  @Override
  public void finish() throws IOException {
    if (depth > 1) {
      out.write(new byte[(int) (directoryStart(1) - samplesEnd)]);
    }
    for (int slice = 1; slice < depth; slice++) {
      describeStrips(further, samplesStart + slice * sliceBytes);
      out.write(
          further.directory(
              directoryStart(slice), slice == depth - 1 ? 0 : directoryStart(slice + 1)));
    }
  }

  private long length() {
    return depth == 1 ? samplesEnd : directoryStart(depth);
  }

  private long directoryStart(int slice) {
    return ((samplesEnd + 7) & -8) + (slice - 1L) * further.length();
  }

  /** Returns the fields that every page has. Their length does not depend on the positions. */
  private TiffFields page(boolean big) {
    TiffFields fields = new TiffFields(ByteOrder.LITTLE_ENDIAN, big);
    describeSamples(fields);
    describeResolution(fields);
    describeStrips(fields, 0);
    return fields;
  }

  private void describeSamples(TiffFields fields) {
    int bands = image.planes();
    fields.putLong(TiffTag.WIDTH, image.extents().width());
    fields.putLong(TiffTag.HEIGHT, image.extents().height());
    fields.putShorts(TiffTag.BITS_PER_SAMPLE, type.bits(), bands);
    fields.putShorts(TiffTag.COMPRESSION, 1, 1);
    fields.putShorts(TiffTag.PHOTOMETRIC, image.channels() == 1 ? 1 : 2, 1);
    fields.putShorts(TiffTag.SAMPLES_PER_PIXEL, bands, 1);
    fields.putShorts(TiffTag.PLANAR_CONFIGURATION, 1, 1);
    fields.putShorts(
        TiffTag.SAMPLE_FORMAT, type.isFloat() ? 3 : type.isSignedInteger() ? 2 : 1, bands);
    if (image.hasAlpha()) {
      boolean premultiplied = image.alpha() == BandLayout.AlphaBand.PREMULTIPLIED;
      fields.putShorts(TiffTag.EXTRA_SAMPLES, premultiplied ? 1 : 2, 1);
    }
  }

  private void describeResolution(TiffFields fields) {
    Resolution resolution = resolution();
    fields.putRational(TiffTag.X_RESOLUTION, resolution.x());
    fields.putRational(TiffTag.Y_RESOLUTION, resolution.y());
    int unit =
        switch (resolution.unit()) {
          case NONE -> 1;
          case INCH -> 2;
          case CENTIMETRE -> 3;
        };
    fields.putShorts(TiffTag.RESOLUTION_UNIT, unit, 1);
  }

  private Resolution resolution() {
    Resolution resolution = image.metadata().resolution();
    return resolution == null ? new Resolution(1, 1, Resolution.Unit.NONE, "") : resolution;
  }

  /** Adds what only the first page says. */
  private void describeFile() {
    byte[] profile = image.metadata().profile();
    if (profile.length > 0) {
      first.put(TiffTag.ICC_PROFILE, TiffDirectory.UNDEFINED, profile.length, profile);
    }
    String unit = resolution().imageJUnit();
    String settings =
        (depth == 1 ? "" : image.metadata().stacking().imageJSettings(depth))
            + (unit.isEmpty() ? "" : "unit=" + unit + "\n");
    if (!settings.isEmpty()) {
      byte[] text = ("ImageJ=1.11a\n" + settings + "\0").getBytes(StandardCharsets.ISO_8859_1);
      first.put(TiffTag.DESCRIPTION, TiffDirectory.ASCII, text.length, text);
    }
  }

  private void describeStrips(TiffFields fields, long start) {
    long height = image.extents().height();
    long rows = Math.min(height, Math.max(1, STRIP_BYTES / rowBytes));
    long[] counts = new long[(int) ((height - 1) / rows + 1)];
    long[] offsets = new long[counts.length];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = start + i * rows * rowBytes;
      counts[i] = Math.min(rows, height - i * rows) * rowBytes;
    }
    fields.putLong(TiffTag.ROWS_PER_STRIP, rows);
    fields.putWords(TiffTag.STRIP_BYTE_COUNTS, counts);
    fields.putWords(TiffTag.STRIP_OFFSETS, offsets);
  }
}
