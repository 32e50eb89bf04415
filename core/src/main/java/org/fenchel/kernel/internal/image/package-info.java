/** The interfaces of the fused kernels that image problems run on, and what they are told. */
@NullMarked
package org.fenchel.kernel.internal.image;

import org.jspecify.annotations.NullMarked;
