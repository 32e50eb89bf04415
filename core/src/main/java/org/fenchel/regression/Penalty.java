package org.fenchel.regression;

import java.util.Locale;
import java.util.Objects;
import org.fenchel.kernel.internal.Arguments;
import org.jspecify.annotations.Nullable;

/** What the coefficients {@code w} pay, per unit of {@code α}. The intercept pays nothing. */
public final class Penalty {
  /** The kinds of penalty. More may be added. */
  public enum Type {
    NONE,
    RIDGE,
    LASSO,
    ELASTIC_NET,
    TV;

    /** Returns the name that the command line and the model file use. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Type type;
  private final double l1Ratio;

  private Penalty(Type type, double l1Ratio) {
    this.type = type;
    this.l1Ratio = l1Ratio;
  }

  /** Returns no penalty. */
  public static Penalty none() {
    return new Penalty(Type.NONE, 0);
  }

  /** Returns {@code ‖w‖²/2}. */
  public static Penalty ridge() {
    return new Penalty(Type.RIDGE, 0);
  }

  /** Returns {@code ‖w‖₁}, which makes coefficients zero. */
  public static Penalty lasso() {
    return new Penalty(Type.LASSO, 1);
  }

  /** Returns {@code r‖w‖₁ + (1 − r)‖w‖²/2}, for {@code r} from 0 to 1. */
  public static Penalty elasticNet(double l1Ratio) {
    if (!(l1Ratio >= 0 && l1Ratio <= 1)) {
      throw new IllegalArgumentException(
          "The l1 ratio must be from 0 to 1, not " + Arguments.show(l1Ratio) + ".");
    }
    return new Penalty(Type.ELASTIC_NET, l1Ratio);
  }

  /** Returns {@code Σ|wⱼ₊₁ − wⱼ|}, which makes neighbouring coefficients equal. */
  public static Penalty totalVariation() {
    return new Penalty(Type.TV, 1);
  }

  /** Returns the kind of penalty. */
  public Type type() {
    return type;
  }

  /** Returns the share of the penalty that is a sum of absolute values. */
  public double l1Ratio() {
    return l1Ratio;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Penalty penalty
        && type == penalty.type
        && Double.compare(l1Ratio, penalty.l1Ratio) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(type, l1Ratio);
  }

  @Override
  public String toString() {
    return type + (type == Type.ELASTIC_NET ? " (l1 ratio " + Arguments.show(l1Ratio) + ")" : "");
  }
}
