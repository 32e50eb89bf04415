package org.fenchel.solver.internal;

/** What lets this package start a public method, whose state users never see. */
public abstract class Startable {
  protected abstract MethodState start(SolveContext setup);

  protected abstract boolean suitsGpu();
}
