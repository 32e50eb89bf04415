package org.fenchel.regression.internal;

/** Coefficients and an intercept. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Fit(double[] w, double b) {}
