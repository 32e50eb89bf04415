/**
 * The back end for NVIDIA GPUs. It launches the kernels of {@code src/main/cuda}, and imports only
 * the kernel layer and JCuda. Only {@code driver} and {@code Cublas} call JCuda.
 */
@NullMarked
package org.fenchel.gpu.internal;

import org.jspecify.annotations.NullMarked;
