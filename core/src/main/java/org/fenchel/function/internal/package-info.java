/**
 * Convex functions, each saying through small interfaces what it can do. They may import operators
 * and the kernel layer. Not a public API.
 */
@NullMarked
package org.fenchel.function.internal;

import org.jspecify.annotations.NullMarked;
