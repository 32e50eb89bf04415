/** The one driver, and what the methods of a composed problem share. Not a public API. */
@NullMarked
package org.fenchel.solver.internal;

import org.jspecify.annotations.NullMarked;
