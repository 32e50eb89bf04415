package org.fenchel.kernel.internal.backend;

import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.ComposedGram;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.KernelFormula;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.kernel.internal.image.ImageKernels;
import org.fenchel.kernel.internal.image.TvArrays;
import org.fenchel.kernel.internal.image.TvSweep;
import org.fenchel.kernel.internal.saddle.ComposedPdhgStep;
import org.fenchel.kernel.internal.saddle.PdhgArrays;
import org.fenchel.kernel.internal.saddle.PdhgStep;

/** The kernel families of a back end. Those with a default are fused, and optional. */
public interface Kernels extends AutoCloseable {
  default Memory memory() {
    return Memory.HOST;
  }

  VectorKernels vectors(Precision precision);

  ReductionKernels reductions(Precision precision);

  ProxKernels proxes(Precision precision);

  MapKernels maps(Precision precision);

  RowKernels rows(Precision precision);

  StencilKernels stencils(Precision precision);

  FourierKernels fourier(Precision precision);

  FilterKernels filters(Precision precision);

  ImageKernels images(Precision precision);

  MatrixKernels matrices(Precision precision);

  GramKernels grams(Precision precision);

  /** Returns the scans of sequential minimal optimisation over a block on the host. */
  SmoKernels smo(Precision precision);

  /** Sets {@code out = a·x + b·y} and returns {@code ⟨out, z⟩}. */
  default double combineAndDot(double a, Dense x, double b, Dense y, Dense out, Dense z) {
    vectors(out.precision()).combine(a, x, b, y, out);
    return reductions(out.precision()).dot(out, z);
  }

  /** Returns a one-pass form of the method's iteration, or nothing to have it use primitives. */
  default Optional<TvSweep> tvSweep(TvArrays arrays) {
    return Optional.empty();
  }

  /** Returns the kernel matrix between two sets of points, with scratch space in the workspace. */
  default Gram gram(KernelFormula formula, Points rows, Points columns, Workspace workspace) {
    return new ComposedGram(formula, rows, columns, workspace);
  }

  /** Returns the step of PDHG on some arrays. */
  default PdhgStep pdhgStep(PdhgArrays arrays) {
    return new ComposedPdhgStep(arrays);
  }

  /**
   * Returns kernels for another thread of the same solve, given the host's kernels for that thread.
   * They may read the arrays that these have written so far, and run beside them.
   */
  default Kernels forLane(Kernels ownHost) {
    return ownHost;
  }

  /** Returns a library's factorisations, or nothing to have them made of the host's primitives. */
  default Optional<FactorKernels> factorisations() {
    return Optional.empty();
  }

  /** Returns the kernels that serve arrays on the host, which are these unless a device's. */
  default Kernels host() {
    return this;
  }

  /** Returns whether a library's or a device's kernels have so far left all work to the host. */
  default boolean isUnused() {
    return false;
  }

  /** Frees the native scratch space of this solve, after all its arrays have been freed. */
  @Override
  default void close() {}
}
