package org.fenchel.io.image;

/** What becomes of a NaN pixel in a file. */
enum Holes {
  REFUSED,
  KEPT
}
