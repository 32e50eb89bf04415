package org.fenchel.io.image;

/** What becomes of a NaN pixel in a file. */
enum NanPolicy {
  REFUSED,
  KEPT
}
