package org.fenchel.io.image;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferUShort;
import java.awt.image.WritableRaster;

/** Builds the 8- or 16-bit images that ImageIO's encoders take. */
final class Rasters {
  private Rasters() {}

  static BufferedImage of(Image image, OutputSamples samples, SampleType type) {
    boolean alpha = samples.bands() > image.channels();
    ColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(image.channels() == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
            alpha,
            false,
            alpha ? Transparency.TRANSLUCENT : Transparency.OPAQUE,
            type == SampleType.UINT8 ? DataBuffer.TYPE_BYTE : DataBuffer.TYPE_USHORT);
    WritableRaster raster = model.createCompatibleWritableRaster(image.width(), image.height());
    double[] run = samples.run();
    int position = 0;
    for (int count = samples.next(); count > 0; count = samples.next()) {
      if (raster.getDataBuffer() instanceof DataBufferByte buffer) {
        byte[] bytes = buffer.getData();
        for (int i = 0; i < count; i++) {
          bytes[position + i] = (byte) (int) run[i];
        }
      } else {
        short[] shorts = ((DataBufferUShort) raster.getDataBuffer()).getData();
        for (int i = 0; i < count; i++) {
          shorts[position + i] = (short) (int) run[i];
        }
      }
      position += count;
    }
    return new BufferedImage(model, raster, false, null);
  }
}
