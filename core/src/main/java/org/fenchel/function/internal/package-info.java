/** Functions as solvers use them, and the user's own. Not a public API. */
@NullMarked
package org.fenchel.function.internal;

import org.jspecify.annotations.NullMarked;
