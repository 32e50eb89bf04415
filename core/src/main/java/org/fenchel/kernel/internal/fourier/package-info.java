/**
 * The arithmetic of planning a Fourier transform, in {@code double} on the host, which every back
 * end shares. It imports nothing of Fenchel's.
 */
@NullMarked
package org.fenchel.kernel.internal.fourier;

import org.jspecify.annotations.NullMarked;
