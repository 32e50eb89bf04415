/** The losses of linear models, one to a file. Not a public API. */
@NullMarked
package org.fenchel.function.internal.datafit;

import org.jspecify.annotations.NullMarked;
