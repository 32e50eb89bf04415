/**
 * Matrix completion: {@link org.fenchel.regression.completion.Completion} fits a matrix of low rank
 * to known entries. It may import the kernel and solver layers.
 */
@NullMarked
package org.fenchel.regression.completion;

import org.jspecify.annotations.NullMarked;
