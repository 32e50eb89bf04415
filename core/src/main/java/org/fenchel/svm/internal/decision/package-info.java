/** The decision functions of a kernel SVM, and their values at points. */
@NullMarked
package org.fenchel.svm.internal.decision;

import org.jspecify.annotations.NullMarked;
