package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fenchel.io.image.Pictures.bytes;
import static org.fenchel.io.image.Pictures.npy;
import static org.fenchel.io.image.Pictures.png;
import static org.fenchel.io.image.Pictures.tiff;
import static org.fenchel.io.image.RegionChecks.read;
import static org.fenchel.kernel.Precision.F32;
import static org.fenchel.kernel.Precision.F64;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fenchel.imaging.Region;
import org.fenchel.io.InputException;
import org.fenchel.io.image.internal.tiff.TiffFields;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImageSourceTest {
  private static final int SIDE = 100_000;

  @TempDir Path folder;

  @Test
  void everySampleOf16BitsInF32IsTheRoundedQuotient() throws IOException {
    ByteBuffer samples = ByteBuffer.allocate(1 << 17).order(ByteOrder.LITTLE_ENDIAN);
    float[] expected = new float[1 << 16];
    for (int k = 0; k < expected.length; k++) {
      samples.putShort((short) k);
      expected[k] = (float) (k / 65535.0);
    }
    try (ImageSource source = open(tiff(8192, 8, 16, samples.array(), Map.of()))) {
      assertThat(read(source, source.extent(), F32).toFloatArray()).isEqualTo(expected);
    }
  }

  @Test
  void lzwFromBeforeTiff6StartsWithTheLowestBitAndWidensItsCodesLater() throws IOException {
    // A clear code, then 300 literals, of which the first 255 have 9 bits.
    BigInteger codes = BigInteger.valueOf(256);
    double[] expected = new double[300];
    int at = 9;
    for (int i = 0; i < expected.length; i++) {
      codes = codes.or(BigInteger.valueOf(i % 251).shiftLeft(at));
      at += i < 255 ? 9 : 10;
      expected[i] = i % 251 / 255.0;
    }
    byte[] strip = new byte[at / 8 + 1];
    for (int i = 0; i < strip.length; i++) {
      strip[i] = codes.shiftRight(8 * i).byteValue();
    }
    try (ImageSource source = open(tiff(300, 1, 8, strip, Map.of(259, 5)))) {
      assertThat(source.readAll().pixels().toDoubleArray()).isEqualTo(expected);
    }
  }

  @Test
  void anArrayOfTenGigabytesIsReadWhereItIsAskedFor() throws IOException {
    byte[] header = npy("|u1", "(100000, 100000)", bytes());
    assertMarksAreFound(sparse(header), header.length, Region.of(1, SIDE, SIDE));
  }

  @Test
  void aSingleStripOfTenGigabytesIsReadByRows() throws IOException {
    TiffFields fields = grey(true, SIDE, SIDE, (long) SIDE * SIDE);
    assertMarksAreFound(sparse(start(fields)), 1024, Region.of(1, SIDE, SIDE));
  }

  @Test
  void imageJPutsMoreThanFourGibibytesBehindOneDirectory() throws IOException {
    TiffFields fields = grey(false, 1000, SIDE, 1000L * SIDE);
    byte[] text = "ImageJ=1.54\nimages=100\n\0".getBytes(StandardCharsets.US_ASCII);
    fields.put(270, 2, text.length, text);
    assertMarksAreFound(sparse(start(fields)), 1024, Region.of(100, 1000, SIDE));
  }

  @Test
  void onlyTheTilesOfARegionAreUnpacked() throws IOException {
    byte[] tile = new byte[1024 * 1024];
    tile[5 * 1024 + 7] = 51;
    byte[] packed = Pictures.deflate(tile);
    // All but the last tile lie where there are only zeros, which are no deflate stream.
    long[] offsets = new long[98 * 98];
    long[] counts = new long[offsets.length];
    Arrays.fill(offsets, 1L << 31);
    Arrays.fill(counts, packed.length);
    offsets[offsets.length - 1] = 1L << 33;
    TiffFields fields = grey(true, SIDE, SIDE, 1);
    fields.putShorts(259, 8, 1);
    fields.putLong(322, 1024);
    fields.putLong(323, 1024);
    fields.putWords(324, offsets);
    fields.putWords(325, counts);
    Path file = sparse(start(fields));
    overwrite(file, 1L << 33, packed);
    try (ImageSource source = ImageSource.open(file)) {
      Region last = new Region(0, 97 * 1024 + 5, 97 * 1024 + 6, 1, 1, 2);
      assertThat(read(source, last, F64).toDoubleArray()).containsExactly(0, 0.2);
      assertThatThrownBy(() -> read(source, Region.of(1, 1, 1), F64))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("tile 0, at byte 2147483648");
      assertThat(read(source, last, F64).toDoubleArray()).containsExactly(0, 0.2);
      assertThat(source.heldBytes()).isLessThan(66 << 20);
    }
  }

  @Test
  void aFileCutOffAnywhereIsRefusedWhenItIsOpened() throws IOException {
    Path whole = folder.resolve("whole.tif");
    ImageFiles.write(Pictures.stack(1, 2, 2, 2), whole);
    RegionChecks.copyInBands(whole, folder.resolve("big.tif"), 0);
    RegionChecks.copyInBands(whole, folder.resolve("a.npy"), 0);
    for (String name : List.of("whole.tif", "big.tif", "a.npy")) {
      byte[] file = Files.readAllBytes(folder.resolve(name));
      for (int length = file.length - 1; length > 0; length -= 5) {
        byte[] cut = Arrays.copyOf(file, length);
        assertThatThrownBy(() -> open(cut), "%s at %d", name, length)
            .isInstanceOf(InputException.class);
      }
    }
    // Old writers leave the lengths of strips at zero.
    assertThatThrownBy(() -> open(tiff(2, 2, 8, bytes(1, 2), Map.of(279, 0, 273, 86))))
        .hasMessageContaining("a strip at byte 86 runs past the end");
  }

  @Test
  void aFileThatShrinksWhileItIsOpenIsRefused() throws IOException {
    try (ImageSource source = open(npy("|u1", "(2, 2)", new byte[4]))) {
      Files.write(folder.resolve("input"), bytes(0));
      assertThatThrownBy(source::readAll).hasMessageContaining("cut off while it was being read");
    }
  }

  @Test
  void aLongGzipStreamIsReadFromATemporaryCopy() throws IOException {
    byte[] zeros = Pictures.gzip(new byte[1 << 20]);
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    members.writeBytes(Pictures.gzip(npy("|u1", "(33793, 1024)", bytes())));
    for (int i = 0; i < 33; i++) {
      members.writeBytes(zeros);
    }
    assertThatThrownBy(() -> open(members.toByteArray())).hasMessageContaining("cut off at byte");
    members.writeBytes(Pictures.gzip(Arrays.copyOf(bytes(0, 51), 1024)));
    try (ImageSource source = open(members.toByteArray())) {
      assertThat(read(source, new Region(0, 33792, 0, 1, 1, 2), F64).toDoubleArray())
          .containsExactly(0, 0.2);
      assertThat(source.heldBytes()).isLessThan(1 << 20);
    }
  }

  @Test
  void aNanIsPlacedInTheWholeImageByTheReadThatReachesIt() throws IOException {
    byte[] data = ByteBuffer.allocate(32).putFloat(28, Float.NaN).array();
    Region corner = new Region(1, 1, 1, 1, 1, 1);
    try (ImageSource source = open(npy(">f4", "(2, 2, 2)", data));
        ImageSource holes = ImageSource.openWithHoles(folder.resolve("input"));
        ImageSource mask = ImageSource.openMask(folder.resolve("input"), source.extent())) {
      assertThat(read(source, Region.of(2, 2, 1), F32).sum()).isZero();
      assertThatThrownBy(() -> read(source, corner, F32))
          .hasMessageContaining("slice 1, row 1, column 1 (counted from 0) is NaN. Use");
      assertThatThrownBy(() -> read(mask, corner, F32)).hasMessageContaining("is NaN, but a mask");
      assertThat(read(holes, corner, F32).toFloatArray()[0]).isNaN();
    }
  }

  @Test
  void aMaskOfOneSliceIsOnesAndZerosInEverySlice() throws IOException {
    Path file =
        Files.write(folder.resolve("mask"), png(3, 1, 8, 2, bytes(0, 0, 0, 1, 0, 0, 0, 9, 0, 0)));
    try (ImageSource mask = ImageSource.openMask(file, Region.of(9, 1, 3))) {
      assertThat(mask.channels()).isOne();
      Region region = new Region(4, 0, 1, 2, 1, 2);
      float[] singles = {7, 7, 7, 7, 7};
      double[] doubles = {7, 7, 7, 7, 7};
      mask.read(region, Tensor.wrap(singles).slice(1, 5));
      mask.read(region, Tensor.wrap(doubles).slice(1, 5));
      assertThat(singles).containsExactly(7, 0, 1, 0, 1);
      assertThat(doubles).containsExactly(7, 0, 1, 0, 1);
    }
    assertThatThrownBy(() -> ImageSource.openMask(file, Region.of(1, 3, 1)))
        .hasMessageContaining("mask has 3 x 1 pixels, but the data has 1 x 3 pixels");
    Files.write(file, png(2, 1, 8, 4, bytes(0, 9, 0, 9, 255)));
    assertThatThrownBy(() -> ImageSource.openMask(file, Region.of(1, 1, 2)))
        .hasMessageContaining("only in its alpha channel: by colour, every pixel");
    Files.write(file, png(2, 1, 8, 4, bytes(0, 0, 0, 9, 255)));
    try (ImageSource mask = ImageSource.openMask(file, Region.of(1, 1, 2))) {
      assertThat(mask.readAll().pixels().toDoubleArray()).containsExactly(0, 1);
    }
  }

  @Test
  void aRegionMustBeInsideAndFitItsTensor() throws IOException {
    ImageSource source = open(npy("|u1", "(2, 2)", new byte[4]));
    Tensor two = Tensor.wrap(new float[2]);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> source.read(new Region(0, 1, 0, 1, 2, 1), two));
    assertThatIllegalArgumentException().isThrownBy(() -> source.read(source.extent(), two));
    source.close();
    assertThatIllegalStateException().isThrownBy(source::readAll);
  }

  @Test
  void anInterruptedThreadCanStillRead() throws IOException {
    try (ImageSource source = open(npy("|u1", "(1, 1)", bytes(51)))) {
      Thread.currentThread().interrupt();
      assertThat(source.readAll().pixels().toDoubleArray()).containsExactly(0.2);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void readingARegionLeavesLittleGarbage() throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Tensor into = Tensor.zeros(Shape.of(512, 512), F32);
    byte[] samples = new byte[1 << 19];
    byte[] deflated = tiff(512, 512, 16, Pictures.deflate(samples), Map.of(259, 8));
    for (byte[] file :
        List.of(
            tiff(512, 512, 16, samples, Map.of()), deflated, npy("<f2", "(512, 512)", samples))) {
      try (ImageSource source = open(file)) {
        source.read(source.extent(), into);
        long before = threads.getCurrentThreadAllocatedBytes();
        source.read(source.extent(), into);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(4096);
      }
    }
  }

  /**
   * Marks samples beyond 2 GiB and 4 GiB and at the end, reads them, and then cuts off the last.
   */
  private static void assertMarksAreFound(Path file, long start, Region all) throws IOException {
    long[] marks = {(1L << 31) + 5, (1L << 32) + 5, all.size() - 1};
    for (long mark : marks) {
      overwrite(file, start + mark, bytes(51));
    }
    truncate(file, start + all.size());
    try (ImageSource source = ImageSource.open(file)) {
      assertThat(source.extent()).isEqualTo(all);
      assertThat(source.heldBytes()).isLessThan(1 << 20);
      for (long mark : marks) {
        int rows = (int) (mark / SIDE);
        Region around =
            new Region(
                rows / all.height(), rows % all.height() - 1, (int) (mark % SIDE) - 1, 1, 2, 2);
        assertThat(read(source, around, F64).toDoubleArray()).containsExactly(0, 0, 0, 0.2);
      }
      assertThatThrownBy(source::readAll).hasMessageContaining("above the limit");
    }
    truncate(file, start + all.size() - 1);
    assertThatThrownBy(() -> ImageSource.open(file)).hasMessageContaining("cut off");
  }

  /** Describes 8-bit grey samples in one strip, at byte 1024. */
  private static TiffFields grey(boolean big, int height, int width, long stripBytes) {
    TiffFields fields = new TiffFields(ByteOrder.BIG_ENDIAN, big);
    fields.putLong(256, width);
    fields.putLong(257, height);
    fields.putShorts(258, 8, 1);
    fields.putWords(273, new long[] {1024});
    fields.putWords(279, new long[] {stripBytes});
    return fields;
  }

  private static byte[] start(TiffFields fields) {
    byte[] header = fields.header();
    return ByteBuffer.allocate(header.length + fields.length())
        .put(header)
        .put(fields.directory(header.length, 0))
        .array();
  }

  private Path sparse(byte[] start) throws IOException {
    return Files.write(
        folder.resolve("sparse"),
        start,
        StandardOpenOption.CREATE_NEW,
        StandardOpenOption.WRITE,
        StandardOpenOption.SPARSE);
  }

  private static void overwrite(Path file, long at, byte[] bytes) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.seek(at);
      open.write(bytes);
    }
  }

  private static void truncate(Path file, long length) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(length);
    }
  }

  private ImageSource open(byte[] file) throws IOException {
    return ImageSource.open(Files.write(folder.resolve("input"), file));
  }
}
