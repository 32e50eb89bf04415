package org.fenchel.solver;

import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.Startable;

/**
 * A way to solve a {@link Problem}, with its settings. Methods are immutable: each setter returns a
 * changed copy. They are in the packages {@code smooth}, {@code constrained}, {@code nonsmooth},
 * {@code splitting} and {@code stochastic} below this one.
 *
 * <p>Only Fenchel extends this class. Its protected members are not a public API.
 */
public abstract class Method extends Startable {
  private final String name;

  /** Names the method. */
  protected Method(String name) {
    this.name = name;
  }

  /** Returns the name that {@link Result#method} reports. */
  public final String name() {
    return name;
  }

  /** Returns the state at the starting point, or refuses terms and steps that do not fit. */
  @Override
  protected abstract Run start(Setup setup);

  /** Returns whether an iteration is a few large kernels, with no factorisation or tiny batch. */
  @Override
  protected boolean suitsGpu() {
    return true;
  }

  @Override
  public final String toString() {
    return name;
  }
}
