/** The solvers of the restoration problems, each in as few arrays and passes as it can do with. */
@NullMarked
package org.fenchel.imaging.internal;

import org.jspecify.annotations.NullMarked;
