package org.fenchel.svm.internal.train;

/** What a problem is solved for. */
public enum FitRole {
  /** Its function is part of the model, and its objective is certified. */
  MODEL,

  /** It is a fold of cross-validation, whose objective counts. */
  FOLD,

  /** It calibrates the probabilities of another problem. Only its failure counts. */
  CALIBRATION
}
