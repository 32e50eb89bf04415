/** Methods for a smooth objective under constraints. */
@NullMarked
package org.fenchel.solver.constrained;

import org.jspecify.annotations.NullMarked;
