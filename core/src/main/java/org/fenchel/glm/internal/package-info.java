/**
 * Generalised linear models, {@code min datafit(Xw) + penalty(w)}: what their solvers share. Not a
 * public API.
 */
@NullMarked
package org.fenchel.glm.internal;

import org.jspecify.annotations.NullMarked;
