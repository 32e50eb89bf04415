/** Chooses where a solve and each of its products run. Not a public API. */
@NullMarked
package org.fenchel.kernel.internal.routing;

import org.jspecify.annotations.NullMarked;
