package org.fenchel.svm;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.SparseMatrix;
import org.fenchel.kernel.internal.Deadline;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Options;
import org.fenchel.svm.internal.dual.ExactKernel;
import org.fenchel.svm.internal.dual.KernelValues;

/** Where the kernel values among a data set's points come from. */
interface KernelSource {
  static KernelSource of(
      Samples samples, SvmKernel kernel, double largestCost, Options options, Deadline deadline) {
    return kernel.type() == SvmKernel.Type.PRECOMPUTED
        ? new PrecomputedKernel(samples, options, deadline)
        : new ComputedKernel(samples, kernel, largestCost, options);
  }

  /** Returns whether training is convex, and so has a bound. */
  boolean isConvex();

  Precision precision();

  /** Returns whether the values come from plain loops on the host, whatever the back end. */
  boolean isHostCode();

  /** Lays the values out, with the given rows of the data set as the points 0, 1, …. */
  KernelValues place(int[] rows, Workspace workspace);

  /** Returns the values among the same points for a certificate. */
  ExactKernel exact(int[] rows, KernelValues placed, Workspace workspace);

  /** Returns some rows as a model holds them. */
  SparseMatrix supportVectors(int[] rows);
}
