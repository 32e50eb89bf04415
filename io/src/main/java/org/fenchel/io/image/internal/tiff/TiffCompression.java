package org.fenchel.io.image.internal.tiff;

import java.nio.file.Path;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.ImageLimits;
import org.fenchel.io.internal.InputSize;

/** The families of TIFF compression that can be read. */
public enum TiffCompression {
  NONE(1),
  /** Two bytes give at most 128. */
  PACKBITS(64),
  /** A code of 12 bits gives at most 4096 bytes. */
  LZW(2731),
  DEFLATE(InputSize.DEFLATE_RATIO),
  JPEG(ImageLimits.MAX_JPEG_PIXELS_PER_BYTE * 4),
  /** One bit can repeat a row of any width; this allows for 2^18 pixels. */
  FAX(1 << 18);

  private final int maxRatio;

  TiffCompression(int maxRatio) {
    this.maxRatio = maxRatio;
  }

  public static TiffCompression of(Path file, TiffDirectory page) throws InputException {
    long code = page.integer(TiffTag.COMPRESSION, 1);
    return switch ((int) code) {
      case 1 -> NONE;
      case 2, 3, 4 -> FAX;
      case 5 -> LZW;
      case 7 -> JPEG;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACKBITS;
      default ->
          throw new InputException(
              file,
              "TIFF compression "
                  + code
                  + " cannot be read. Save it uncompressed, or with LZW, deflate or PackBits.");
    };
  }

  /** Returns the most bytes of samples that one byte of the file can give. */
  public int maxRatio() {
    return maxRatio;
  }
}
