package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;

/** One slice of a volume, as an image of its own. */
record SliceSource(PixelSource volume, int slice) implements PixelSource {
  @Override
  public Region extent() {
    return Region.of(1, volume.extent().height(), volume.extent().width());
  }

  @Override
  public int channels() {
    return volume.channels();
  }

  @Override
  public Precision precision() {
    return volume.precision();
  }

  @Override
  public void read(Region region, Tensor into) throws IOException {
    volume.read(inVolume(region), into);
  }

  Region inVolume(Region region) {
    return new Region(slice, region.row(), region.column(), 1, region.height(), region.width());
  }
}
