/**
 * Linear classifiers and regressors with the problems, defaults and stop rules of LIBLINEAR 2.3.
 * Start at {@link org.fenchel.svm.linear.Linear}. It may import the kernel and solver layers and
 * the data types of {@code svm}.
 */
@NullMarked
package org.fenchel.svm.linear;

import org.jspecify.annotations.NullMarked;
