package org.fenchel.io.image;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.fenchel.io.image.internal.JdkCodecs;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Resolution;
import org.fenchel.io.image.internal.SplicedOutput;
import org.fenchel.kernel.Shape;
import org.jspecify.annotations.Nullable;

/** Writes PNG with 8 bits where the source had no more, and otherwise with 16. */
final class PngWriter {
  /** ImageIO deflates at level 9·(1 − quality), so this is level 1, the fastest. */
  private static final float FAST = 8 / 9f;

  private static final int END_OF_HEADER = 33;

  private PngWriter() {}

  /** Returns the limit that the image is beyond, as the end of a message, or null. */
  static @Nullable String exceededLimit(Image image) {
    long rowSamples = (long) image.width() * (image.channels() + (image.alpha() == null ? 0 : 1));
    // The encoder counts the bits of a row in an int.
    return rowSamples * image.height() > Shape.MAX_SIZE || 16 * rowSamples > Shape.MAX_SIZE
        ? "PNG output holds under 2^31 samples, and under 2^27 in a row. Write .npy instead."
        : null;
  }

  static List<String> write(Image image, OutputStream out) throws IOException {
    SampleType type = image.sampleType().bits() == 8 ? SampleType.UINT8 : SampleType.UINT16;
    OutputSamples samples = new OutputSamples(image, ImageFormat.PNG, type);
    BufferedImage raster = Rasters.of(image, samples, type);
    byte[] chunks = chunks(image.metadata());
    ImageWriter writer = JdkCodecs.writer(ImageFormat.PNG);
    try (SplicedOutput spliced = new SplicedOutput(out, END_OF_HEADER, END_OF_HEADER, chunks);
        ImageOutputStream stream = new MemoryCacheImageOutputStream(spliced)) {
      ImageWriteParam param = writer.getDefaultWriteParam();
      param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      param.setCompressionQuality(FAST);
      writer.setOutput(stream);
      writer.write(null, new IIOImage(raster, null, null), param);
    } finally {
      writer.dispose();
    }
    return samples.warnings();
  }

  private static byte[] chunks(Metadata metadata) throws IOException {
    ByteArrayOutputStream chunks = new ByteArrayOutputStream();
    chunks.writeBytes(metadata.pngColourChunks());
    if (metadata.profile().length > 0) {
      ByteArrayOutputStream data = new ByteArrayOutputStream();
      data.writeBytes("ICC profile\0\0".getBytes(StandardCharsets.US_ASCII));
      try (OutputStream deflated = new DeflaterOutputStream(data)) {
        deflated.write(metadata.profile());
      }
      chunks.writeBytes(chunk("iCCP", data.toByteArray()));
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
        chunks.writeBytes(chunk("pHYs", data.put((byte) (perMetre ? 1 : 0)).array()));
      }
    }
    return chunks.toByteArray();
  }

  private static byte[] chunk(String name, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(12 + data.length);
    chunk.putInt(data.length).put(name.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, 4 + data.length);
    return chunk.putInt((int) checksum.getValue()).array();
  }
}
