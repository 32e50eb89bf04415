package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import java.util.stream.IntStream;
import org.fenchel.imaging.Region;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;

/** Room for one strip of a region at a time. */
final class StripBuffer {
  private final Region region;
  private final long mostPixels;
  private final Tensor buffer;

  /** Work on one strip. */
  interface Visitor {
    void visit(Region strip, Tensor pixels) throws IOException;
  }

  /** Makes room for the {@linkplain Regions#strips strips} of a region, or of any smaller one. */
  StripBuffer(Region region, long mostPixels, int channels, Precision precision) {
    this.region = region;
    this.mostPixels = mostPixels;
    Shape flat = Shape.of((int) Math.min(region.size(), Math.max(mostPixels, region.width())));
    this.buffer =
        Blocks.of(
            IntStream.range(0, channels)
                .mapToObj(channel -> Dense.onHost(flat, precision))
                .toList());
  }

  /** Visits the strips in order, each with room in its shape. */
  void forEach(Visitor visitor) throws IOException {
    forEach(region, visitor);
  }

  void forEach(Region part, Visitor visitor) throws IOException {
    for (Region strip : Regions.strips(part, mostPixels)) {
      visitor.visit(strip, roomFor(strip));
    }
  }

  Tensor roomFor(Region strip) {
    return Regions.view(buffer, strip.shape());
  }
}
