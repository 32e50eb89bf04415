package org.fenchel.kernel.internal.image;

/**
 * One term's part of an ADMM iteration, as a single pass. For a term {@code h(Kx)} whose state is
 * {@code w}, it forms
 *
 * <pre>
 * v = w + α·Kx,    z = prox_γh(v).
 * </pre>
 *
 * <p>A pass that <em>advances</em> sets {@code w = v − αz}, and gives {@code scale·Kᵀ(2z − v)}, the
 * term's share of the next linear solve. One that does not leaves the state alone, and gives {@code
 * scale·Kᵀ(v − z)}. With the scale {@code 1/γ}, that is {@code Kᵀ} of a subgradient of {@code h}.
 *
 * @param relaxation {@code α}
 * @param adds whether the result is added to the output, or else replaces it
 */
public record Reflection(
    double relaxation, double gamma, boolean advances, double scale, boolean adds) {}
