/** The tables of matrix completion: known entries, pairs to predict, predictions and factors. */
@NullMarked
package org.fenchel.io.completion;

import org.jspecify.annotations.NullMarked;
