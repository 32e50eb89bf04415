/** The back end on ND4J's native BLAS. It may import the kernel layer. Not a public API. */
@NullMarked
package org.fenchel.blas.internal;

import org.jspecify.annotations.NullMarked;
