package org.fenchel.solver;

/**
 * By how much a point and its multipliers miss the Karush-Kuhn-Tucker conditions, in the problem's
 * own units.
 *
 * @param stationarity the Euclidean norm of the Lagrangian's gradient
 * @param feasibility the largest violation of an equality or inequality
 * @param complementarity the largest product of an inequality's slack and its multiplier
 */
public record KktResiduals(double stationarity, double feasibility, double complementarity) {}
