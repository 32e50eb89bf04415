/**
 * Numerical linear algebra above the kernels: conjugate gradients, Cholesky factors, a projection
 * and rounding errors. Not a public API.
 */
@NullMarked
package org.fenchel.linalg.internal;

import org.jspecify.annotations.NullMarked;
