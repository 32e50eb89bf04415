/** Dense and sparse matrix products. */
@NullMarked
package org.fenchel.simd.internal.matrix;

import org.jspecify.annotations.NullMarked;
