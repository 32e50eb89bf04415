/** Lower bounds and residuals of a composed problem, whatever the method. Not a public API. */
@NullMarked
package org.fenchel.solver.internal.certificate;

import org.jspecify.annotations.NullMarked;
