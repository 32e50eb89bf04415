package org.fenchel.kernel.internal.backend;

/** A kind of work that is about to start, so that a back end can get its kernels ready. */
public enum WorkKind {
  TOTAL_VARIATION,

  /** Total variation with bounds, holes, or a loss other than squares. */
  DATA_TERMS,

  SVM_TRAINING,
  SVM_PREDICTION,

  /** Thin and square matrix products and triangular solves, in both precisions. */
  LINEAR_TRAINING,

  /** Fourier transforms of fast sizes, and the passes of ADMM, in {@code f32}. */
  FOURIER
}
