package org.fenchel.data.internal;

/** Coefficients and an intercept. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Coefficients(double[] w, double b) {}
