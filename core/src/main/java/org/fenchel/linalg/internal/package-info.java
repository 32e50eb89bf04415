/**
 * Numerical linear algebra above the kernels: conjugate gradients, Cholesky factors, leading
 * eigenvalues, a projection and rounding errors. Not a public API.
 */
@NullMarked
package org.fenchel.linalg.internal;

import org.jspecify.annotations.NullMarked;
