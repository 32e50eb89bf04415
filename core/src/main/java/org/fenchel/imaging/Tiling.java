package org.fenchel.imaging;

/**
 * How a {@link TiledRestoration} is solved.
 *
 * @param tiles how many pieces are solved, where a slice that is solved apart counts as one
 * @param window the size of each, with its overlap
 * @param lambda the weight of the prior, or 0 if known pixels are matched exactly
 * @param knownShare the share of the pixels that are not missing
 * @param scratchBytes the size of the scratch file. Closing the seams takes as much again
 */
public record Tiling(
    long tiles, Region window, double lambda, double knownShare, long scratchBytes) {}
