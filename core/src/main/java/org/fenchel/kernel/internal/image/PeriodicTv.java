package org.fenchel.kernel.internal.image;

import org.fenchel.kernel.Shape;

/**
 * The term {@code λ·Σ‖(Dx)ᵢ‖} on a periodic grid, so that the Fourier transform makes {@code DᵀD}
 * diagonal. {@code D} takes forward differences that wrap round. Only those between two pixels of
 * the <em>scene</em> count in a norm, so the term is the scene's ordinary total variation.
 *
 * @param grid of two or three axes
 * @param scene the part of the grid, from its corner
 * @param groupSize how many consecutive differences share a norm: 1, or those of some whole
 *     channels
 * @param firstWeight the factor on differences between the slices of a volume
 */
public record PeriodicTv(
    Shape grid, Shape scene, int groupSize, double lambda, double firstWeight) {
  /** Returns the factor on differences along an axis. */
  public double weight(int axis) {
    return grid.rank() == 3 && axis == 0 ? firstWeight : 1;
  }

  /** Returns how many consecutive channels are tied together by their norms. */
  public int coupledChannels() {
    return Math.max(1, groupSize / grid.rank());
  }
}
