/**
 * Support vector machines, with LIBSVM's conventions. It may import solvers and all below them, and
 * no other ready-made problem.
 */
@NullMarked
package org.fenchel.svm;

import org.jspecify.annotations.NullMarked;
