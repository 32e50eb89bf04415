/** The probabilities of kernel machines. Not a public API. */
@NullMarked
package org.fenchel.svm.internal;

import org.jspecify.annotations.NullMarked;
