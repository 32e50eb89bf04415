/**
 * Linear models fitted to data under a loss and a penalty. It may import solvers and all below
 * them, and no other ready-made problem.
 */
@NullMarked
package org.fenchel.regression;

import org.jspecify.annotations.NullMarked;
