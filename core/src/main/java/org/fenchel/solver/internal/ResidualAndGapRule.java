package org.fenchel.solver.internal;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.fenchel.solver.StopRule;

/**
 * The stop rule of LIBSVM and LIBLINEAR, as the earliest stop. A small residual does not imply a
 * small gap, so a method goes on while its gap is wide and more steps are cheap. Cheap is measured
 * in work and not by the clock, so results repeat.
 */
public final class ResidualAndGapRule {
  /** A relative gap above this is wide. */
  public static final double LIMIT = 0.05;

  /** Going on may take so many scalar multiply-adds, and as many again as the rule itself took. */
  private static final double FREE_WORK = 1e9;

  private double budget;
  private BooleanSupplier shouldContinue = () -> false;

  public ResidualAndGapRule() {
    this(1);
  }

  /** Takes one of so many equal shares of the free work, for problems that run side by side. */
  public ResidualAndGapRule(long shares) {
    budget = FREE_WORK / (double) shares;
  }

  /** Returns the rule that the residual is small enough, and the method does not want to go on. */
  public StopRule rule(double epsilon) {
    StopRule residual = StopRule.residual(epsilon);
    return history -> {
      boolean met = !residual.check(history).isEmpty();
      return met && !shouldContinue.getAsBoolean() ? residual.check(history) : List.of();
    };
  }

  /** Makes the rule ask the method that is about to run, whenever its residual is small enough. */
  public void consult(BooleanSupplier method) {
    shouldContinue = method;
  }

  /** Counts work that was done before the residual was small enough, or beyond that. */
  public void spend(double work, boolean beyond) {
    budget += beyond ? -work : work;
  }

  public boolean isAffordable() {
    return budget > 0;
  }

  /** Returns the sentence with which the warning of a wide gap begins. */
  public static String describe(double gap) {
    return "The gap is still "
        + Math.round(100 * gap)
        + "%, so the model may be far from the best.";
  }
}
