/**
 * The solvers behind {@code Regression}. They minimise the <em>sum</em> of the losses plus {@code
 * n} times the penalty, over the prepared {@code CentredColumns}, and report means in the caller's
 * units.
 */
@NullMarked
package org.fenchel.regression.internal;

import org.jspecify.annotations.NullMarked;
