package org.fenchel.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;

/** A tensor as a source, or as a sink that insists on row-major order. */
public final class MemoryImage implements PixelSource, PixelSink {
  private final Tensor pixels;
  private final Region extent;
  private int written;

  public MemoryImage(Tensor pixels) {
    Shape shape = pixels.shape();
    int rank = shape.rank();
    this.pixels = pixels;
    this.extent =
        Region.of(rank == 3 ? shape.extent(0) : 1, shape.extent(rank - 2), shape.extent(rank - 1));
  }

  public static MemoryImage like(Tensor image) {
    return new MemoryImage(Blocks.map(image, plane -> Dense.onHost(plane.shape(), Precision.F64)));
  }

  /** Returns what was written, which must be everything. */
  public Tensor pixels() {
    assertThat((long) written).isEqualTo(extent.size());
    return pixels;
  }

  @Override
  public Region extent() {
    return extent;
  }

  @Override
  public int channels() {
    return pixels.blocks().size();
  }

  @Override
  public Precision precision() {
    return pixels.precision();
  }

  @Override
  public void read(Region region, Tensor into) {
    assertThat(extent.contains(region) && into.size() == channels() * region.size()).isTrue();
    for (int channel = 0; channel < channels(); channel++) {
      Dense from = Dense.blocksOf(pixels).get(channel);
      Dense to = Dense.blocksOf(into).get(channel);
      for (int i = 0; i < to.length(); i++) {
        to.set(i, from.get(index(region, i)));
      }
    }
  }

  @Override
  public void write(Region region, Tensor piece) {
    assertThat(index(region, 0)).isEqualTo(written);
    for (int channel = 0; channel < channels(); channel++) {
      Dense.blocksOf(pixels).get(channel).set(written, piece.blocks().get(channel).toDoubleArray());
    }
    written += (int) region.size();
  }

  private int index(Region region, int i) {
    int row = i / region.width();
    int slice = region.slice() + row / region.height();
    return (slice * extent.height() + region.row() + row % region.height()) * extent.width()
        + region.column()
        + i % region.width();
  }
}
