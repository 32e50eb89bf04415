/** Kernel matrices, and the scans of SMO. */
@NullMarked
package org.fenchel.simd.internal.gram;

import org.jspecify.annotations.NullMarked;
