/** Methods for a problem whose terms all have gradients, and bisection for one variable. */
@NullMarked
package org.fenchel.solver.smooth;

import org.jspecify.annotations.NullMarked;
