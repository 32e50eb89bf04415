/** Element-wise arithmetic, reductions, proximal maps and short filters. */
@NullMarked
package org.fenchel.simd.internal.vector;

import org.jspecify.annotations.NullMarked;
