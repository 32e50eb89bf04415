/** The one driver, and the methods that it advances. Not a public API. */
@NullMarked
package org.fenchel.solver.internal;

import org.jspecify.annotations.NullMarked;
