package org.fenchel.io.image;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.fenchel.io.image.internal.Extents;
import org.fenchel.io.image.internal.JdkCodecs;
import org.fenchel.io.image.internal.JpegSegments;
import org.fenchel.io.image.internal.Metadata;
import org.fenchel.io.image.internal.Resolution;
import org.fenchel.io.image.internal.SampleWriter;
import org.fenchel.io.image.internal.SplicedOutput;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Heap;
import org.jspecify.annotations.Nullable;

/**
 * Writes baseline JPEG at quality 95, with the colour at full resolution. The encoder needs the
 * whole image, so that is gathered at a byte a sample.
 */
final class JpegWriter implements SampleWriter {
  private static final float QUALITY = 0.95f;
  private static final int MAX_SIDE = 65500;
  private static final int JFIF_START = 2;
  private static final int JFIF_END = 20;
  private static final int PROFILE_PART = 0xffff - 16;
  private static final int MAX_PROFILE_PARTS = 255;

  private final ImageHeader image;
  private final OutputStream out;
  private final BufferedImage raster;
  private final byte[] gathered;
  private int position;

  private JpegWriter(ImageHeader image, OutputStream out) {
    this.image = image;
    this.out = out;
    ColorSpace space =
        ColorSpace.getInstance(image.channels() == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB);
    ColorModel model =
        new ComponentColorModel(space, false, false, Transparency.OPAQUE, DataBuffer.TYPE_BYTE);
    WritableRaster samples =
        model.createCompatibleWritableRaster(
            (int) image.extents().width(), (int) image.extents().height());
    this.raster = new BufferedImage(model, samples, false, null);
    this.gathered = ((DataBufferByte) samples.getDataBuffer()).getData();
  }

  static SampleWriter start(ImageHeader image, OutputStream out) {
    return new JpegWriter(image, out);
  }

  /** Returns the limit that the image is beyond, as the end of a message, or null. */
  static @Nullable String exceededLimit(ImageHeader image) {
    Extents size = image.extents();
    if (Math.max(size.width(), size.height()) > MAX_SIDE) {
      return "JPEG holds at most " + MAX_SIDE + " a side. Write .png, .tif or .npy instead.";
    }
    long samples = size.width() * size.height() * image.channels();
    if (samples > Shape.MAX_SIZE) {
      return "JPEG output holds under 2^31 samples. Write .png, .tif or .npy instead.";
    }
    return samples > Heap.size()
        ? "unlike .png, .tif and .npy, JPEG output needs " + Heap.shortfall((double) samples)
        : null;
  }

  @Override
  public void write(double[] samples, int count) {
    for (int i = 0; i < count; i++) {
      gathered[position + i] = (byte) (int) samples[i];
    }
    position += count;
  }

  @Override
  public void finish() throws IOException {
    byte[] segments = segments(image.metadata());
    ImageWriter writer = JdkCodecs.writer(ImageFormat.JPEG);
    try (SplicedOutput spliced = new SplicedOutput(out, JFIF_START, JFIF_END, segments);
        ImageOutputStream stream = new MemoryCacheImageOutputStream(spliced)) {
      ImageWriteParam param = writer.getDefaultWriteParam();
      param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      param.setCompressionQuality(QUALITY);
      IIOMetadata settings = writer.getDefaultImageMetadata(new ImageTypeSpecifier(raster), param);
      turnOffSubsampling(settings);
      writer.setOutput(stream);
      writer.write(null, new IIOImage(raster, null, settings), param);
    } finally {
      writer.dispose();
    }
  }

  /** The default halves the resolution of colour, which would blur the edges a solver kept. */
  private static void turnOffSubsampling(IIOMetadata settings) throws IOException {
    String format = settings.getNativeMetadataFormatName();
    IIOMetadataNode tree = (IIOMetadataNode) settings.getAsTree(format);
    IIOMetadataNode luma = (IIOMetadataNode) tree.getElementsByTagName("componentSpec").item(0);
    luma.setAttribute("HsamplingFactor", "1");
    luma.setAttribute("VsamplingFactor", "1");
    settings.setFromTree(format, tree);
  }

  private static byte[] segments(Metadata metadata) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    Resolution density = density(metadata.resolution());
    out.writeShort(0xff00 | JpegSegments.APP0);
    out.writeShort(16);
    out.writeBytes("JFIF\0\1\2");
    out.writeByte(
        switch (density.unit()) {
          case NONE -> 0;
          case INCH -> 1;
          case CENTIMETRE -> 2;
        });
    out.writeShort((int) Math.max(1, Math.round(density.x())));
    out.writeShort((int) Math.max(1, Math.round(density.y())));
    // The size of the thumbnail.
    out.writeShort(0);

    byte[] profile = metadata.profile();
    int parts = (profile.length + PROFILE_PART - 1) / PROFILE_PART;
    for (int part = 0; part < parts && parts <= MAX_PROFILE_PARTS; part++) {
      int length = Math.min(PROFILE_PART, profile.length - part * PROFILE_PART);
      out.writeShort(0xff00 | JpegSegments.APP2);
      out.writeShort(16 + length);
      out.writeBytes(JpegSegments.PROFILE_LABEL);
      out.writeByte(part + 1);
      out.writeByte(parts);
      out.write(profile, part * PROFILE_PART, length);
    }
    return bytes.toByteArray();
  }

  /** JFIF holds 16-bit integers, so this picks the unit in which rounding loses least. */
  private static Resolution density(@Nullable Resolution resolution) {
    if (resolution == null) {
      return new Resolution(1, 1, Resolution.Unit.NONE, "");
    }
    if (resolution.unit() != Resolution.Unit.NONE) {
      Resolution inch = resolution.per(Resolution.Unit.INCH);
      Resolution centimetre = resolution.per(Resolution.Unit.CENTIMETRE);
      Resolution best = roundingError(inch) <= roundingError(centimetre) ? inch : centimetre;
      if (roundingError(best) < 1) {
        return best;
      }
    }
    return resolution.wholeRatio();
  }

  private static double roundingError(Resolution resolution) {
    double x = resolution.x();
    double y = resolution.y();
    return Math.max(x, y) > 0xffff
        ? Double.POSITIVE_INFINITY
        : Math.max(Math.abs(Math.rint(x) / x - 1), Math.abs(Math.rint(y) / y - 1));
  }
}
