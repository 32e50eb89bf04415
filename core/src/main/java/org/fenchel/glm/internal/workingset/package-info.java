/** The proximal Newton method on a working set of features, with screening. */
@NullMarked
package org.fenchel.glm.internal.workingset;

import org.jspecify.annotations.NullMarked;
