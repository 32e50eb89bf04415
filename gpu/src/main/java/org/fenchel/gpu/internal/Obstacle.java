package org.fenchel.gpu.internal;

/** A reason why CUDA cannot run here, as a clause in lower case that says what to do. */
final class Obstacle extends Exception {
  private static final long serialVersionUID = 1;

  Obstacle(String clause) {
    super(clause);
  }
}
