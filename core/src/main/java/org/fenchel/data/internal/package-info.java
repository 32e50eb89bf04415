/**
 * Design matrices, their column statistics, and folds. The released {@code Samples}, {@code
 * Dataset} and {@code Scores} belong to this layer too. Not a public API.
 */
@NullMarked
package org.fenchel.data.internal;

import org.jspecify.annotations.NullMarked;
