/** Fits the decision functions of a kernel SVM: its pairs of classes, folds and probabilities. */
@NullMarked
package org.fenchel.svm.internal.train;

import org.jspecify.annotations.NullMarked;
