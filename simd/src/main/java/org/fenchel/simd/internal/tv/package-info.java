/** The fused sweep of total-variation denoising. */
@NullMarked
package org.fenchel.simd.internal.tv;

import org.jspecify.annotations.NullMarked;
