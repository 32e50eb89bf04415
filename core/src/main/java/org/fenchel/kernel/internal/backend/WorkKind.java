package org.fenchel.kernel.internal.backend;

/** A kind of work that is about to start, so that a back end can get its kernels ready. */
public enum WorkKind {
  TOTAL_VARIATION,
  SVM_TRAINING,
  SVM_PREDICTION,

  /** Thin and square matrix products and triangular solves, in both precisions. */
  LINEAR_TRAINING,

  /** Fourier transforms of fast sizes, products of spectra and short filters, in {@code f32}. */
  FOURIER
}
