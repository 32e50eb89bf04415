package org.fenchel.imaging.internal.tile;

import java.io.IOException;
import org.fenchel.imaging.PixelSink;
import org.fenchel.imaging.PixelSource;
import org.fenchel.imaging.Region;
import org.fenchel.imaging.internal.ImageSolver;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.Options;
import org.fenchel.solver.Result;

/** A restoration of a large image, with all its settings fixed, so that any part can be posed. */
public interface TileProblem {
  /** Returns whether the slices of a volume have no bearing on each other. */
  boolean separatesSlices();

  /** Returns the bytes that solving an image of this extent in one piece takes. */
  double bytes(Region extent, int channels, Precision precision);

  /** Poses the problem for some pixels on the host, which the solver may overwrite. */
  ImageSolver<?> solver(Tensor pixels);

  /** Returns what stands for some pixels' result if there is no time to begin on them. */
  Tensor unsolved(Tensor pixels);

  /**
   * Covers an image with tiles that fit the memory.
   *
   * @throws IllegalArgumentException if none do
   */
  TileGrid grid(Region extent, int channels, Precision precision, TileSettings settings);

  /** Returns the bytes of the scratch file for an image that is solved in tiles. */
  long scratchBytes(Region extent, int channels, Precision precision);

  /** Solves in tiles, and writes the result whatever the status. */
  Result<?> solveInTiles(
      PixelSource source,
      Precision precision,
      TileSettings settings,
      Options options,
      PixelSink sink)
      throws IOException;
}
