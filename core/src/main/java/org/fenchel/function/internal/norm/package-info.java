/** Norms and the ℓ0 penalty, one to a file. Not a public API. */
@NullMarked
package org.fenchel.function.internal.norm;

import org.jspecify.annotations.NullMarked;
