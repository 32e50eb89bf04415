/** The rules that build functions from others, and carry their traits along. Not a public API. */
@NullMarked
package org.fenchel.function.internal.calculus;

import org.jspecify.annotations.NullMarked;
