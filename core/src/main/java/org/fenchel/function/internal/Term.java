package org.fenchel.function.internal;

import org.fenchel.kernel.internal.Site;
import org.fenchel.operator.internal.Identity;
import org.fenchel.operator.internal.Operator;

/** A function of a linear image of the variable, {@code f(Kx)}. */
public record Term(Oracle function, Operator operator) {
  /** Returns whether the function takes the variable itself. */
  public boolean isDirect() {
    return operator instanceof Identity;
  }

  /** Returns the term as one function of the variable. */
  public Oracle whole() {
    return isDirect() ? function : function.composedWith(operator);
  }

  /** Returns the same term with the operator moved into the function. */
  public Term joined() {
    return new Term(whole(), new Identity(operator.input()));
  }

  /** Returns whether methods should use its gradient. For a barrier, the prox is safer. */
  public boolean isSmooth() {
    return function.has(Trait.GRADIENT)
        && (function.has(Trait.FINITE) || !function.has(Trait.PROX));
  }

  public Term placedIn(Site site) {
    return new Term(function.placedIn(site), operator.placedIn(site));
  }

  @Override
  public String toString() {
    return whole().toString();
  }
}
