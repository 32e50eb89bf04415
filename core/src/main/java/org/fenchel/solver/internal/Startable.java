package org.fenchel.solver.internal;

/**
 * What lets this package start a public method, whose state users never see. The names {@link Run}
 * and {@link Setup} are part of released signatures, so they cannot change.
 */
public abstract class Startable {
  protected abstract Run start(Setup setup);

  protected abstract boolean suitsGpu();
}
