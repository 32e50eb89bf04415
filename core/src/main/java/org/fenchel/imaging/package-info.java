/**
 * Image restoration. An image is a {@link org.fenchel.kernel.Tensor} with one block per channel. It
 * may import solvers and all below them, and no other ready-made problem.
 */
@NullMarked
package org.fenchel.imaging;

import org.jspecify.annotations.NullMarked;
