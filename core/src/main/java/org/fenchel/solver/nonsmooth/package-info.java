/** Methods that take a non-smooth term by its subgradient or by its prox. */
@NullMarked
package org.fenchel.solver.nonsmooth;

import org.jspecify.annotations.NullMarked;
