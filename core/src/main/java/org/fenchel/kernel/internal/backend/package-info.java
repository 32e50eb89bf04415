/**
 * What a back end implements: a provider, memory, and small families of kernels.
 *
 * <p>Kernels trust their arguments, which were checked above them, and write into arrays that the
 * caller owns. Element-wise kernels may be handed the same array as input and output.
 */
@NullMarked
package org.fenchel.kernel.internal.backend;

import org.jspecify.annotations.NullMarked;
