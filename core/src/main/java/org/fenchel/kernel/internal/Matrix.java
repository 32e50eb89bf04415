package org.fenchel.kernel.internal;

import org.fenchel.kernel.Precision;

/** A dense or sparse matrix in a workspace. */
public sealed interface Matrix permits Dense, Csr {
  int rows();

  int columns();

  Precision precision();
}
