package org.fenchel.regression.internal;

import java.util.Objects;
import java.util.OptionalDouble;
import org.fenchel.function.internal.datafit.Datafit;
import org.fenchel.function.internal.datafit.HuberLoss;
import org.fenchel.function.internal.datafit.LogisticLoss;
import org.fenchel.function.internal.datafit.SquaredLoss;
import org.fenchel.glm.internal.ElasticNet;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.regression.Loss;
import org.fenchel.regression.Penalty;
import org.fenchel.solver.Method;
import org.jspecify.annotations.Nullable;

/**
 * What a regression minimises and by which method, on one machine or on Spark. Each {@code with}
 * method returns a changed copy.
 *
 * @param alpha the weight of the penalty, unless that is left to the data
 * @param method a general method, or null for the default
 */
public record RegressionSettings(
    Loss loss,
    Penalty penalty,
    OptionalDouble alpha,
    boolean intercept,
    boolean standardize,
    @Nullable Method method) {
  /** Least squares with an intercept. */
  public static final RegressionSettings DEFAULTS =
      new RegressionSettings(
          Loss.squared(), Penalty.none(), OptionalDouble.empty(), true, false, null);

  public RegressionSettings {
    Objects.requireNonNull(loss);
    Objects.requireNonNull(penalty);
    Arguments.nonNegative("Alpha", alpha.orElse(0));
  }

  public RegressionSettings withLoss(Loss chosen) {
    return new RegressionSettings(chosen, penalty, alpha, intercept, standardize, method);
  }

  public RegressionSettings withPenalty(Penalty chosen) {
    return new RegressionSettings(loss, chosen, alpha, intercept, standardize, method);
  }

  public RegressionSettings withAlpha(double weight) {
    return new RegressionSettings(
        loss, penalty, OptionalDouble.of(weight), intercept, standardize, method);
  }

  public RegressionSettings withoutIntercept() {
    return new RegressionSettings(loss, penalty, alpha, false, standardize, method);
  }

  public RegressionSettings standardized() {
    return new RegressionSettings(loss, penalty, alpha, intercept, true, method);
  }

  public RegressionSettings withMethod(Method chosen) {
    return new RegressionSettings(
        loss, penalty, alpha, intercept, standardize, Objects.requireNonNull(chosen));
  }

  /** Returns the loss, which must have its threshold if it is Huber's. */
  public Datafit datafit() {
    return switch (loss.type()) {
      case SQUARED -> new SquaredLoss();
      case LOGISTIC -> new LogisticLoss();
      case HUBER -> new HuberLoss(loss.delta().orElseThrow());
    };
  }

  /** Returns the penalty on one coefficient, at a weight. */
  public ElasticNet elasticNet(double weight) {
    return new ElasticNet(weight * penalty.l1Ratio(), weight * (1 - penalty.l1Ratio()));
  }

  /** Returns whether a penalty was chosen, whatever its weight. */
  public boolean hasPenalty() {
    return penalty.type() != Penalty.Type.NONE;
  }

  /** Returns whether there is a penalty, and its weight is not 0. */
  public boolean isPenalised() {
    return hasPenalty() && alpha.orElse(1) > 0;
  }

  /** Refuses settings that contradict each other. Call it once all are set. */
  public void check() {
    if (!hasPenalty() && alpha.orElse(0) > 0) {
      throw new IllegalArgumentException("Alpha is the weight of a penalty, but there is none.");
    }
  }
}
