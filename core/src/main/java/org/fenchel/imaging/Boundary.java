package org.fenchel.imaging;

/** What deblurring takes to lie outside the frame. */
public enum Boundary {
  /**
   * Pixels that the blur brought into view, which are solved for too. Real photographs need this.
   */
  UNKNOWN,
  /** The image itself, repeated. */
  PERIODIC
}
