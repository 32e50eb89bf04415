package org.fenchel.imaging;

import org.fenchel.imaging.internal.KspaceOrder;
import org.fenchel.kernel.Shape;

/** Where the origins of k-space and of its image lie. In each, the transform is unitary. */
public enum KspaceLayout {
  /**
   * Both in the middle, as in BART and fastMRI: {@code fftshift(fftn(ifftshift(u), norm="ortho"))}.
   */
  CENTRED,
  /**
   * The zero frequency in the middle, and the image's origin in its corner: {@code fftshift(fftn(u,
   * norm="ortho"))}.
   */
  SHIFTED,
  /** Both in the corner: {@code fftn(u, norm="ortho")}. */
  CORNER;

  KspaceOrder order(Shape shape) {
    return new KspaceOrder(shape, this != CORNER, this == CENTRED);
  }
}
