/** Kernel matrices on demand, and their defaults made of primitives. */
@NullMarked
package org.fenchel.kernel.internal.gram;

import org.jspecify.annotations.NullMarked;
