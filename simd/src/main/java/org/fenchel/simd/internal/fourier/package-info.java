/** Fast Fourier transforms, one line to a lane. */
@NullMarked
package org.fenchel.simd.internal.fourier;

import org.jspecify.annotations.NullMarked;
