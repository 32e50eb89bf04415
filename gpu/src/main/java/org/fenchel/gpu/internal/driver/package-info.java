/** Reaching a GPU: the driver, the compiled kernels, and each solve's stream of work. */
@NullMarked
package org.fenchel.gpu.internal.driver;

import org.jspecify.annotations.NullMarked;
