package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fenchel.io.image.Pictures.bytes;
import static org.fenchel.io.image.Pictures.chunk;
import static org.fenchel.io.image.Pictures.npy;
import static org.fenchel.io.image.Pictures.png;
import static org.fenchel.io.image.Pictures.samples;
import static org.fenchel.io.image.Pictures.tiff;

import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.fenchel.io.image.internal.Resolution;
import org.fenchel.kernel.Precision;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files whose pixels follow from the formats' specifications. */
class ReadingTest {
  @TempDir Path folder;

  @Test
  void greyIsDividedByItsMaximumWhateverTheGamma() throws IOException {
    Image image = read(png(3, 1, 8, 0, bytes(0, 1, 128, 255), chunk("gAMA", bytes(0, 0, 99, 0))));
    assertThat(samples(image)).containsExactly(1 / 255.0, 128 / 255.0, 1);
    assertThat(image.pixels().precision()).isEqualTo(Precision.F64);
  }

  @Test
  void sixteenBitColourKeepsItsLowBytes() throws IOException {
    Image image = read(png(1, 1, 16, 6, bytes(0, 0, 1, 1, 2, 255, 254, 128, 3)));
    assertThat(samples(image))
        .containsExactly(1 / 65535.0, 258 / 65535.0, 65534 / 65535.0, 32771 / 65535.0);
    assertThat(image.channels()).isEqualTo(3);
  }

  @Test
  void sixteenBitGreyWithAlphaStaysGrey() throws IOException {
    assertThat(samples(read(png(1, 1, 16, 4, bytes(0, 1, 2, 0, 3)))))
        .containsExactly(258 / 65535.0, 3 / 65535.0);
  }

  @Test
  void aTransparentGreyOfTwoBitsBecomesAlpha() throws IOException {
    Image image = read(png(4, 1, 2, 0, bytes(0, 0b00011011), chunk("tRNS", bytes(0, 2))));
    assertThat(samples(image)).containsExactly(0, 1 / 3.0, 2 / 3.0, 1, 1, 1, 0, 1);
    assertThat(image.sampleType()).isEqualTo(SampleType.UINT8);
  }

  @Test
  void aPaletteOfGreysIsGrey() throws IOException {
    byte[] palette = chunk("PLTE", bytes(51, 51, 51, 255, 255, 255));
    Image image = read(png(2, 1, 8, 3, bytes(0, 1, 0), palette, chunk("tRNS", bytes(102))));
    assertThat(image.channels()).isEqualTo(1);
    assertThat(samples(image)).containsExactly(1, 0.2, 1, 0.4);
  }

  @Test
  void packedTiffIsDividedByTheMaximumOfItsDepth() throws IOException {
    Image twelve =
        read(tiff(3, 2, 12, bytes(0, 0x1f, 0xff, 0x80, 0, 0, 0x20, 3, 0, 0x40), Map.of()));
    assertThat(samples(twelve))
        .containsExactly(1 / 4095.0, 1, 2048 / 4095.0, 2 / 4095.0, 3 / 4095.0, 4 / 4095.0);
    assertThat(twelve.sampleType()).isEqualTo(SampleType.UINT16);
    assertThat(samples(read(tiff(3, 1, 4, bytes(0x0f, 0x30), Map.of(262, 0)))))
        .containsExactly(1, 0, 0.8);
    assertThat(samples(read(tiff(1, 1, 12, bytes(0, 0x10, 2, 0x30, 0), Map.of(262, 2, 277, 3)))))
        .containsExactly(1 / 4095.0, 2 / 4095.0, 768 / 4095.0);
  }

  @Test
  void theFloatingPointPredictorIsUndoneForColourAndBothPrecisions() throws IOException {
    double[] interleaved = {1.5, -2, 3e4f, 0.1f, 5, 6};
    for (int size : new int[] {4, 8}) {
      // The bytes of a row are grouped by significance, then differenced from pixel to pixel.
      byte[] row = new byte[6 * size];
      for (int i = 0; i < row.length; i++) {
        double value = interleaved[i % 6];
        long bits =
            size == 4 ? Float.floatToIntBits((float) value) : Double.doubleToLongBits(value);
        row[i] = (byte) (bits >> 8 * (size - 1 - i / 6));
      }
      for (int i = row.length - 1; i >= 3; i--) {
        row[i] -= row[i - 3];
      }
      Map<Integer, Integer> fields = Map.of(259, 8, 262, 2, 277, 3, 317, 3, 339, 3);
      assertThat(samples(read(tiff(2, 1, 8 * size, Pictures.deflate(row), fields))))
          .containsExactly(1.5, 0.1f, -2, 5, 3e4f, 6);
    }
  }

  @Test
  void signedTiffIsDividedByItsPositiveMaximum() throws IOException {
    assertThat(samples(read(tiff(2, 1, 16, bytes(0, 0x80, 0xff, 0x7f), Map.of(339, 2)))))
        .containsExactly(-32768 / 32767.0, 1);
  }

  @Test
  void floatTiffIsNotClipped() throws IOException {
    Image image = read(tiff(2, 1, 32, bytes(0, 0, 0, 0xc0, 0, 0, 0x80, 0x44), Map.of(339, 3)));
    assertThat(samples(image)).containsExactly(-2, 1024);
    assertThat(image.pixels().precision()).isEqualTo(Precision.F32);
  }

  @Test
  void aQuarterTurnTakesTheFirstRowToTheRightEdge() throws IOException {
    Image image = read(tiff(3, 2, 8, bytes(0, 51, 102, 153, 204, 255), Map.of(274, 6)));
    assertThat(image.width()).isEqualTo(2);
    assertThat(samples(image)).containsExactly(0.6, 0, 0.8, 0.2, 1, 0.4);
  }

  @Test
  void aQuarterTurnSwapsTheResolutions() throws IOException {
    Image image = read(tiff(1, 1, 8, bytes(0), Map.of(274, 8, 282, 300, 283, 150)));
    assertThat(image.metadata().resolution())
        .isEqualTo(Resolution.of(150, 300, Resolution.Unit.INCH));
  }

  @Test
  void damagedExifIsOnlyAWarning() throws IOException {
    Image image = read(png(1, 1, 8, 0, bytes(0, 51), chunk("eXIf", bytes('M', 'M', 0, 42, 9))));
    assertThat(samples(image)).containsExactly(0.2);
    assertThat(image.warnings()).singleElement().asString().contains("Exif");
  }

  @Test
  void ycckIsShownAsItsInks() throws IOException {
    // Y, Cb, Cr = 76, 85, 255 is JFIF's pure red, which here means cyan ink alone.
    WritableRaster raster = Raster.createInterleavedRaster(DataBuffer.TYPE_BYTE, 1, 1, 4, null);
    raster.setPixel(0, 0, new int[] {76, 85, 255, 204});
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(plain)) {
      writer.setOutput(out);
      writer.write(new IIOImage(raster, null, null));
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(
        bytes(255, 0xd8, 255, 0xee, 0, 14, 'A', 'd', 'o', 'b', 'e', 0, 100, 0, 0, 0, 0, 2));
    file.write(plain.toByteArray(), 2, plain.size() - 2);
    assertThat(samples(read(file.toByteArray())))
        .containsExactly(new double[] {0, 0.8, 0.8}, within(0.02));
  }

  @Test
  void paddingAroundAJpegsEndMarkerChangesNothing() throws IOException {
    Path file = folder.resolve("a.jpg");
    ImageFiles.write(Pictures.noise(3, 16, 16), file);
    byte[] clean = Files.readAllBytes(file);
    byte[] padded = Arrays.copyOf(clean, clean.length + 200);
    System.arraycopy(padded, clean.length - 2, padded, clean.length + 100, 2);
    Arrays.fill(padded, clean.length - 2, clean.length, (byte) 0);
    assertThat(samples(read(padded))).isEqualTo(samples(read(clean)));
  }

  @Test
  void contentDecidesTheFormatEvenInsideGzip() throws IOException {
    byte[][] files = {
      png(1, 1, 8, 0, bytes(0, 51)),
      tiff(1, 1, 8, bytes(51), Map.of()),
      npy("|u1", "(1L, 1L)", bytes(51))
    };
    for (byte[] content : files) {
      Path file = Files.write(folder.resolve("wrong name.jpg"), Pictures.gzip(content));
      assertThat(samples(ImageFiles.read(file))).containsExactly(0.2);
    }
  }

  @Test
  void numpysDefaultIntegersComeWithAWarning() throws IOException {
    Image image = read(npy("<i8", "(1,)", bytes(1, 0, 0, 0, 0, 0, 0, 0)));
    assertThat(samples(image)).containsExactly(1 / (double) Long.MAX_VALUE);
    assertThat(image.warnings()).singleElement().asString().contains("64-bit integers");
  }

  private Image read(byte[] bytes) throws IOException {
    return Pictures.read(folder, bytes);
  }
}
