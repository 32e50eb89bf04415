package org.fenchel.io.image.internal;

/** What becomes of a NaN pixel in a file. */
public enum NanPolicy {
  REFUSED(". Use ImageFiles.readWithHoles(), which takes such pixels as missing."),
  REFUSED_IN_MASK(", but a mask needs zero or non-zero there."),
  REFUSED_IN_COMPLEX(". Store 0 where nothing was measured."),
  KEPT("");

  private final String advice;

  NanPolicy(String advice) {
    this.advice = advice;
  }

  /** Returns the end of the sentence that refuses the pixel. */
  public String advice() {
    return advice;
  }
}
