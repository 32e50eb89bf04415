package org.fenchel.gpu.internal.driver;

/** A reason why CUDA cannot run here, as a clause in lower case that says what to do. */
public final class Obstacle extends Exception {
  private static final long serialVersionUID = 1;

  private final boolean hasGpu;

  Obstacle(String clause) {
    this(clause, true);
  }

  private Obstacle(String clause, boolean hasGpu) {
    super(clause);
    this.hasGpu = hasGpu;
  }

  static Obstacle noGpu(String clause) {
    return new Obstacle(clause, false);
  }

  /** Returns whether there seems to be a GPU, whose owner would expect it to be used. */
  public boolean hasGpu() {
    return hasGpu;
  }
}
