/** Regression problems from data files, and the file that holds a fitted model. */
@NullMarked
package org.fenchel.io.regression;

import org.jspecify.annotations.NullMarked;
