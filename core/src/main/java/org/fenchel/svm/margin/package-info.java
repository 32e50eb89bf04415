/**
 * The textbook linear support vector machine: two classes, a hard or a soft margin, and a bias that
 * is not penalised. It may import the solver layer and the rest of {@code org.fenchel.svm}.
 */
@NullMarked
package org.fenchel.svm.margin;

import org.jspecify.annotations.NullMarked;
