/** Smooth functions and losses, one to a file. Not a public API. */
@NullMarked
package org.fenchel.function.internal.loss;

import org.jspecify.annotations.NullMarked;
