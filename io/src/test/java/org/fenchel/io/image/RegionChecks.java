package org.fenchel.io.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.fenchel.imaging.Region;
import org.fenchel.io.OutputFile;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;

/** Compares what is read and written piece by piece with the whole image. */
final class RegionChecks {
  private RegionChecks() {}

  /** Reads random regions in both precisions, into views between guard elements. */
  static void assertRegionsMatch(Path file, Image whole) throws IOException {
    double[] expected = whole.pixels().toDoubleArray();
    Random random = new Random(1);
    try (ImageSource source = ImageSource.open(file)) {
      Region all = source.extent();
      assertThat(all).isEqualTo(Region.of(whole.depth(), whole.height(), whole.width()));
      for (int trial = 0; trial < 4; trial++) {
        Region region = inside(all, random);
        Precision precision = Precision.values()[trial % 2];
        int size = (int) region.size();
        List<Tensor> blocks = new ArrayList<>();
        for (int c = 0; c < source.channels(); c++) {
          blocks.add(Tensor.zeros(Shape.of(size + 2), precision));
        }
        source.read(region, Tensor.ofBlocks(blocks).slice(1, size + 1));
        for (int c = 0; c < source.channels(); c++) {
          double[] wanted = new double[size + 2];
          for (int i = 0; i < size; i++) {
            double value = expected[(int) (c * all.size()) + index(all, region, i)];
            wanted[1 + i] = precision == Precision.F32 ? (float) value : value;
          }
          assertThat(Arrays.mismatch(blocks.get(c).toDoubleArray(), wanted))
              .as("%s of %s", region, file)
              .isEqualTo(-1);
        }
      }
      assertThat(source.warnings()).isEqualTo(whole.warnings());
    }
  }

  /** Copies a file in bands of rows, and returns the warnings. */
  static List<String> copyInBands(Path from, Path to, long classicLimit) throws IOException {
    try (ImageSource source = ImageSource.open(from);
        OutputFile output = OutputFile.create(to)) {
      ImageSink sink = ImageSink.create(source, source.precision(), output, classicLimit);
      Region all = source.extent();
      for (int slice = 0; slice < all.depth(); slice++) {
        for (int row = 0; row < all.height(); row += 7) {
          Region band = new Region(slice, row, 0, 1, Math.min(7, all.height() - row), all.width());
          sink.write(band, read(source, band, source.precision()));
        }
      }
      List<String> warnings = sink.finish();
      output.commit();
      return warnings;
    }
  }

  static Tensor read(ImageSource source, Region region, Precision precision) throws IOException {
    List<Tensor> blocks = new ArrayList<>();
    for (int c = 0; c < source.channels(); c++) {
      blocks.add(Tensor.zeros(region.shape(), precision));
    }
    Tensor pixels = Tensor.ofBlocks(blocks);
    source.read(region, pixels);
    return pixels;
  }

  private static Region inside(Region all, Random random) {
    int slice = random.nextInt(all.depth());
    int row = random.nextInt(all.height());
    int column = random.nextInt(all.width());
    return new Region(
        slice,
        row,
        column,
        1 + random.nextInt(all.depth() - slice),
        1 + random.nextInt(all.height() - row),
        1 + random.nextInt(all.width() - column));
  }

  private static int index(Region all, Region region, int i) {
    int slice = region.slice() + i / region.width() / region.height();
    int row = region.row() + i / region.width() % region.height();
    return (slice * all.height() + row) * all.width() + region.column() + i % region.width();
  }
}
