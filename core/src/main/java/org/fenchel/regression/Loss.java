package org.fenchel.regression;

import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import org.fenchel.kernel.internal.Arguments;
import org.jspecify.annotations.Nullable;

/** What a row pays for the prediction {@code z} of its target {@code y}. */
public final class Loss {
  /** The kinds of loss. More may be added. */
  public enum Type {
    SQUARED,
    LOGISTIC,
    HUBER;

    /** Returns the name that the command line and the model file use. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Type type;
  private final OptionalDouble delta;

  private Loss(Type type, OptionalDouble delta) {
    this.type = type;
    this.delta = delta;
  }

  /** Returns {@code (y − z)²/2}. */
  public static Loss squared() {
    return new Loss(Type.SQUARED, OptionalDouble.empty());
  }

  /**
   * Returns {@code log(1 + e^(∓z))}, for a target with two values. The prediction is the log-odds
   * of the larger one.
   */
  public static Loss logistic() {
    return new Loss(Type.LOGISTIC, OptionalDouble.empty());
  }

  /** Returns the squared loss up to {@code |y − z| = δ}, and {@code δ|y − z| − δ²/2} beyond. */
  public static Loss huber(double delta) {
    return new Loss(Type.HUBER, OptionalDouble.of(Arguments.positive("Huber's delta", delta)));
  }

  /**
   * Returns Huber's loss with {@code δ} at 1.345 standard deviations of the target, as its median
   * absolute deviation estimates them. A model's loss has the value that was taken.
   */
  public static Loss huber() {
    return new Loss(Type.HUBER, OptionalDouble.empty());
  }

  /** Returns the kind of loss. */
  public Type type() {
    return type;
  }

  /** Returns Huber's threshold, if this loss has one yet. */
  public OptionalDouble delta() {
    return delta;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Loss loss && type == loss.type && delta.equals(loss.delta);
  }

  @Override
  public int hashCode() {
    return Objects.hash(type, delta);
  }

  @Override
  public String toString() {
    return type + (delta.isPresent() ? " (delta " + Arguments.show(delta.getAsDouble()) + ")" : "");
  }
}
