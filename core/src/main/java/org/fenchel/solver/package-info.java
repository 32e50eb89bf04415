/**
 * Posing and solving a {@link org.fenchel.solver.Problem}, and what every solve takes and returns:
 * options, stop rules, checkpoints and the result. The methods are in the packages below. It may
 * import functions, operators and the kernel layer.
 */
@NullMarked
package org.fenchel.solver;

import org.jspecify.annotations.NullMarked;
