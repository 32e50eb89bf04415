package org.fenchel.solver;

/**
 * A condition that ended a solve.
 *
 * @param rule what was watched, such as {@code gap} or {@code seconds}
 * @param value what it came to
 * @param threshold what it was compared with
 */
public record StopReason(String rule, double value, double threshold) {}
