/**
 * The primal-dual interior-point method. {@code PredictorCorrector} is its one loop, over {@code
 * Variables} and a {@code KktSystem}. The rest is the KKT system, starting point and safeguards for
 * a sparse quadratic program in {@code StandardForm}. Not a public API.
 */
@NullMarked
package org.fenchel.solver.internal.interior;

import org.jspecify.annotations.NullMarked;
