/** Problems of a data term and total variation: how they are recognised, and their duality gap. */
@NullMarked
package org.fenchel.solver.internal.tv;

import org.jspecify.annotations.NullMarked;
