/** The operators on grids: gradients, convolutions, and the Fourier and wavelet transforms. */
@NullMarked
package org.fenchel.operator.internal.transform;

import org.jspecify.annotations.NullMarked;
