/**
 * Lower bounds and residuals of {@code min F(x) = Σ fᵢ(Kᵢx)}, whatever the method. The page
 * docs/certificate.md derives them. Not a public API.
 *
 * <p>Throughout, {@code uᵢ = Kᵢx}, {@code yᵢ} is the dual point of term {@code i}, {@code fᵢ*} is
 * the conjugate, and {@code r = Σ Kᵢᵀyᵢ} is the dual residual. A <em>direct</em> term has {@code Kᵢ
 * = I}.
 */
@NullMarked
package org.fenchel.solver.internal.certificate;

import org.jspecify.annotations.NullMarked;
