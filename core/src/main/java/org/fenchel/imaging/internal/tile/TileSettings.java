package org.fenchel.imaging.internal.tile;

import java.nio.file.Path;
import java.util.function.ObjDoubleConsumer;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.TileStage;

/**
 * What a job in tiles may use, and whom it tells of its progress.
 *
 * @param memory the bytes for its arrays
 * @param scratch the folder for its scratch files
 */
public record TileSettings(long memory, Path scratch, ObjDoubleConsumer<TileStage> progress) {
  /** A strip this long hides the cost of a call, and stays in the cache. */
  private static final long STRIP_NUMBERS = 1 << 20;

  /** Returns the pixels of a strip, in a pass that only streams. */
  long stripPixels(PixelSource source) {
    return Math.min(STRIP_NUMBERS, memory / 16 / Double.BYTES) / source.channels();
  }

  void report(TileStage stage, double share) {
    progress.accept(stage, share);
  }

  /** Reports that a pass has finished a strip. */
  void report(TileStage stage, Region strip, Region whole) {
    report(
        stage,
        (double) (Regions.index(whole, strip.slice(), strip.row(), 0) + strip.size())
            / (double) whole.size());
  }

  TileSettings reportingTo(ObjDoubleConsumer<TileStage> other) {
    return new TileSettings(memory, scratch, other);
  }

  IllegalArgumentException tooSmall(String needs) {
    return new IllegalArgumentException(
        "A memory of " + memory + " bytes is too small for a tile" + needs + ".");
  }
}
