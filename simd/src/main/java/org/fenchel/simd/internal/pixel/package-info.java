/** The data terms of image problems: one file for each loss, and the kernels made of them. */
@NullMarked
package org.fenchel.simd.internal.pixel;

import org.jspecify.annotations.NullMarked;
