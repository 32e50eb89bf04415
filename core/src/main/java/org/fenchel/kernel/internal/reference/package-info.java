/**
 * The reference back end: plain loops that read like the formula, compute in {@code double} and
 * round once. It is the oracle of the contract tests, and the fallback where SIMD cannot run.
 */
@NullMarked
package org.fenchel.kernel.internal.reference;

import org.jspecify.annotations.NullMarked;
