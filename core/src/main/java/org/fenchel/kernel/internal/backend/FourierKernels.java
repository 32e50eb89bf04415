package org.fenchel.kernel.internal.backend;

import java.util.List;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;

/** Fourier transforms. A shape has one to three axes, and an extent of 1 only if it has one. */
public interface FourierKernels {
  /** Plans a transform whose spectrum has the same shape, in natural order. */
  FourierPlan complex(Shape shape, Workspace workspace);

  /** Plans a transform to a half spectrum in a layout of the back end's choice. */
  FourierPlan real(Shape shape, Workspace workspace);

  /** {@code out = a·b} or {@code a·conj(b)}, for pairs of planes. The output may be an operand. */
  void multiply(List<Dense> a, List<Dense> b, boolean conjugateB, List<Dense> out);
}
