/**
 * What every solve takes and returns: options, stop rules, checkpoints and the result. It may
 * import functions, operators and the kernel layer.
 */
@NullMarked
package org.fenchel.solver;

import org.jspecify.annotations.NullMarked;
