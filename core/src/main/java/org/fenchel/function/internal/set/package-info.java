/** Indicators of convex sets, one to a file. Not a public API. */
@NullMarked
package org.fenchel.function.internal.set;

import org.jspecify.annotations.NullMarked;
