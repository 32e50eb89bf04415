/**
 * What all inner loops share: vector shapes, chunks for threads, and compilation in the background.
 */
@NullMarked
package org.fenchel.simd.internal.loop;

import org.jspecify.annotations.NullMarked;
