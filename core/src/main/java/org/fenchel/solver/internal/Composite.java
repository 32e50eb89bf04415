package org.fenchel.solver.internal;

import org.fenchel.function.internal.Oracle;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.operator.internal.Operator;

/** The problem {@code min g(x) + h(Kx)}, whose dual is {@code max −g*(−Kᵀy) − h*(y)}. */
public record Composite(Oracle g, Oracle h, Operator operator) {
  Composite placedIn(Workspace workspace, Precision precision) {
    Site site = new Site(workspace, precision);
    return new Composite(g.placedIn(site), h.placedIn(site), operator);
  }
}
