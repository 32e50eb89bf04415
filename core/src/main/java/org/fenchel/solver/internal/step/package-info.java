/** The step rules, and the line that they search. Not a public API. */
@NullMarked
package org.fenchel.solver.internal.step;

import org.jspecify.annotations.NullMarked;
