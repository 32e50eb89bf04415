package org.fenchel.svm;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Workers;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.fenchel.kernel.internal.gram.StoredGram;
import org.fenchel.svm.internal.dual.KernelValues;

/** Kernel values that are all in a matrix on the host. */
record StoredValues(Dense matrix, int threads, Workspace workspace) implements KernelValues {
  @Override
  public Gram newGram(Workspace user) {
    return new StoredGram(matrix, user.kernels(), new Workers(threads));
  }

  @Override
  public Precision precision() {
    return matrix.precision();
  }

  @Override
  public double entryCost() {
    return 0;
  }

  @Override
  public boolean isStored() {
    return true;
  }
}
