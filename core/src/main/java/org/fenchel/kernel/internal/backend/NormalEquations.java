package org.fenchel.kernel.internal.backend;

import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;

/**
 * The linear step of a deconvolution, {@code x = G(Hᵀa + b)}, in the layout of one real plan.
 *
 * @param response the spectrum of the convolution {@code H}
 * @param gains that of {@code G}, which is real
 * @param first scratch space for a spectrum, as {@code second} is
 */
public record NormalEquations(Tensor response, Dense gains, Tensor first, Tensor second) {}
