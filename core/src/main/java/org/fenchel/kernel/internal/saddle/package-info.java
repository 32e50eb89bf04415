/** The step of PDHG for linear and quadratic programs, and its default made of primitives. */
@NullMarked
package org.fenchel.kernel.internal.saddle;

import org.jspecify.annotations.NullMarked;
