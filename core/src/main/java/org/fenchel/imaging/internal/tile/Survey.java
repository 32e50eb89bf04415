package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import java.util.stream.IntStream;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.TileStage;
import org.fenchel.imaging.internal.PixelBounds;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.image.PixelTerms;

/**
 * What one pass over a large image finds.
 *
 * @param range that of the known pixels
 * @param sample a small image with its statistics, from which to choose {@code λ}. Missing pixels
 *     are NaN. It is a mosaic of blocks from a few evenly spaced slices, or those slices whole
 */
public record Survey(PixelBounds range, double knownShare, Tensor sample) {
  private static final int SAMPLED_SLICES = 4;
  private static final int BLOCK = 128;

  /** The sample does not depend on the memory, so neither does {@code λ}. */
  private static final int SAMPLED_SIDE = 8 * BLOCK;

  /**
   * Reads every pixel once.
   *
   * @throws IllegalArgumentException if one is infinite, or NaN in an image without holes
   */
  public static Survey of(PixelSource source, boolean hasHoles, TileSettings settings)
      throws IOException {
    Region whole = source.extent();
    Totals totals = new Totals();
    new StripBuffer(whole, settings.stripPixels(source), source.channels(), Precision.F64)
        .forEach(
            (strip, pixels) -> {
              source.read(strip, pixels);
              for (Dense plane : Dense.blocksOf(pixels)) {
                totals.add(plane, strip, hasHoles);
              }
              settings.report(TileStage.SURVEY, strip, whole);
            });
    if (totals.known == 0) {
      throw new IllegalArgumentException(
          "Every pixel is missing. In a mask, non-zero marks a missing pixel.");
    }
    double share = (double) totals.known / source.channels() / (double) whole.size();
    return new Survey(new PixelBounds(totals.low, totals.high), share, sample(source));
  }

  private static final class Totals {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    long known;

    void add(Dense plane, Region strip, boolean hasHoles) {
      double[] range = PixelTerms.range(plane);
      low = Math.min(low, range[0]);
      high = Math.max(high, range[1]);
      known += plane.length();
      for (int i = Double.isFinite(plane.sum()) ? plane.length() : 0; i < plane.length(); i++) {
        double pixel = plane.get(i);
        if (Double.isInfinite(pixel) || (Double.isNaN(pixel) && !hasHoles)) {
          int row = i / strip.width();
          throw new IllegalArgumentException(
              "The pixel in slice %d, row %d, column %d is %s. Every pixel must be finite."
                  .formatted(
                      strip.slice() + row / strip.height(),
                      strip.row() + row % strip.height(),
                      i % strip.width(),
                      pixel));
        }
        known -= Double.isNaN(pixel) ? 1 : 0;
      }
    }
  }

  private static Tensor sample(PixelSource source) throws IOException {
    Region whole = source.extent();
    int slices = Math.min(whole.depth(), SAMPLED_SLICES);
    int longest = slices > 1 ? SAMPLED_SIDE / 2 : SAMPLED_SIDE;
    Region mosaic =
        Region.of(slices, Math.min(whole.height(), longest), Math.min(whole.width(), longest));
    Tensor sample =
        Blocks.of(
            IntStream.range(0, source.channels())
                .mapToObj(channel -> Dense.onHost(mosaic.shape(), Precision.F64))
                .toList());
    StripBuffer room =
        new StripBuffer(mosaic, (long) BLOCK * BLOCK, source.channels(), Precision.F64);
    for (int k = 0; k < slices; k++) {
      int slice = (int) ((2L * k + 1) * whole.depth() / (2L * slices));
      for (int top = 0; top < mosaic.height(); top += BLOCK) {
        for (int left = 0; left < mosaic.width(); left += BLOCK) {
          Region block =
              new Region(
                  slice,
                  origin(top, mosaic.height(), whole.height()),
                  origin(left, mosaic.width(), whole.width()),
                  1,
                  Math.min(BLOCK, mosaic.height() - top),
                  Math.min(BLOCK, mosaic.width() - left));
          Tensor pixels = room.roomFor(block);
          source.read(block, pixels);
          paste(pixels, sample, (int) Regions.index(mosaic, k, top, left), mosaic.width());
        }
      }
    }
    return sample;
  }

  /** Returns the image's index for a block's first index in the mosaic. */
  private static int origin(int index, int sampled, int extent) {
    long blocks = (sampled - 1L) / BLOCK + 1;
    return index + (int) ((long) (extent - sampled) * (2 * (index / BLOCK) + 1) / (2 * blocks));
  }

  private static void paste(Tensor block, Tensor mosaic, int start, int width) {
    for (int channel = 0; channel < block.blocks().size(); channel++) {
      Dense from = Dense.blocksOf(block).get(channel);
      double[] to = Dense.blocksOf(mosaic).get(channel).doubles();
      for (int row = 0; row < from.rows(); row++) {
        System.arraycopy(
            from.doubles(), row * from.columns(), to, start + row * width, from.columns());
      }
    }
  }
}
