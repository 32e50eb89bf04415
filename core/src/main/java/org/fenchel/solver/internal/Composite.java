package org.fenchel.solver.internal;

import org.fenchel.function.internal.Proximable;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.operator.internal.LinearOperator;

/** The problem {@code min g(x) + h(Kx)}, whose dual is {@code max −g*(−Kᵀy) − h*(y)}. */
public record Composite(Proximable g, Proximable h, LinearOperator operator) {
  Composite placedIn(Workspace workspace, Precision precision) {
    return new Composite(
        g.placedIn(workspace, precision), h.placedIn(workspace, precision), operator);
  }
}
