package org.fenchel.portfolio.internal;

import org.fenchel.solver.internal.Outcome;

/** Weights, and what was proved of them. */
@SuppressWarnings("ArrayRecordComponent")
public record CertifiedWeights(double[] weights, Outcome outcome) {}
