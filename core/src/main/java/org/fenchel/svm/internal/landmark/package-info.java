/** Nyström's restriction of a kernel SVM to landmark points, which makes it a linear model. */
@NullMarked
package org.fenchel.svm.internal.landmark;

import org.jspecify.annotations.NullMarked;
