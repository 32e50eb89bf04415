/**
 * Arrays, sparse matrices and the choice of back end: the part of the kernel layer that users see.
 * It imports nothing else of Fenchel.
 */
@NullMarked
package org.fenchel.kernel;

import org.jspecify.annotations.NullMarked;
