package org.fenchel.io.image;

import org.fenchel.kernel.internal.Dense;

/**
 * The opacity of each pixel, from 0 to 1.
 *
 * @param premultiplied whether the colour samples are already multiplied by it, as TIFF allows
 */
record Alpha(Dense plane, boolean premultiplied) {
  boolean isUniform() {
    for (int i = 1; i < plane.length(); i++) {
      if (plane.get(i) != plane.get(0)) {
        return false;
      }
    }
    return true;
  }

  boolean isOpaque() {
    for (int i = 0; i < plane.length(); i++) {
      if (plane.get(i) < 1) {
        return false;
      }
    }
    return true;
  }
}
