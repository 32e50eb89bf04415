package org.fenchel.svm.internal.dual;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;

/** The kernel among all training points, laid out on a back end. */
public interface KernelValues {
  /** Returns a matrix with no columns selected, for a workspace on the same device. */
  Gram newGram(Workspace workspace);

  Precision precision();

  /** Returns what a value in a whole row costs, in dense multiply-adds. */
  double entryCost();

  /** Returns whether all values are in memory, so that a block costs only its copying. */
  boolean isStored();
}
