/**
 * Convex functions and sets, the calculus that builds new ones from old, and checks of a user's
 * own. They may import operators and the kernel layer.
 */
@NullMarked
package org.fenchel.function;

import org.jspecify.annotations.NullMarked;
