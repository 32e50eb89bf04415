/**
 * Methods that look at a random mini-batch of a finite sum in each iteration. The sum is a loss of
 * the rows of a dense or sparse matrix, a {@code Functions.mean}, or a {@code Custom.mean} or
 * {@code Custom.sampled}. Other smooth terms are taken exactly. The same seed gives the same run.
 *
 * <p>Steps refer to the whole objective: a batch's gradient is scaled to estimate the full one. The
 * stop rule is checked once per pass over the data, and the default limit is 1,000 passes.
 */
@NullMarked
package org.fenchel.solver.stochastic;

import org.jspecify.annotations.NullMarked;
