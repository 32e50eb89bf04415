/**
 * The back end on the Vector API. It may import the kernel layer. Not a public API.
 *
 * <p>Each class named {@code …F32} is also the source of its {@code …F64} twin, which the build
 * makes by replacing the type. Inner loops are {@link org.fenchel.simd.internal.loop.Loop}s.
 */
@NullMarked
package org.fenchel.simd.internal;

import org.jspecify.annotations.NullMarked;
