package org.fenchel.kernel.internal.backend;

/** A kind of work that is about to start, so that a back end can get its kernels ready. */
public enum Job {
  TOTAL_VARIATION,
  SVM_TRAINING,
  SVM_PREDICTION
}
