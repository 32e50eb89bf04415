package org.fenchel.imaging;

/** A stage of a {@link TiledRestoration}, for reports of its progress. */
public enum TileStage {
  /** One pass over the input, which checks it and finds its range. */
  SURVEY,
  /** Each tile or slice is solved alone. This takes most of the time. */
  TILES,
  /** A pass over the stitched result, which finds its objective and its gap. */
  CHECK,
  /** Further iterations on the whole image, if its gap is still open. */
  SEAMS,
  /** The result goes to the sink. */
  OUTPUT
}
