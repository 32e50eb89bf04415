package org.fenchel.solver.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;
import org.jspecify.annotations.Nullable;

/**
 * The primal-dual method for {@code min g(x) + h(Kx)}, accelerated to {@code O(1/k²)} where {@code
 * g} is strongly convex (Chambolle and Pock, 2011, Algorithm 2).
 *
 * <p>The primal step comes first, so the extrapolated point need not outlive an iteration.
 */
public final class ChambollePock implements Iteration {
  public static final String NAME = "chambolle-pock";

  private static final int BATCH = 10;

  /** Any share of the strong convexity converges. Half takes the fewest iterations on images. */
  private static final double ACCELERATION = 0.5;

  private final Composite exact;
  private final Composite problem;
  private final Workspace workspace;
  private final Tensor x;
  private final Tensor y;
  private final @Nullable FusedTotalVariation fused;
  private final double[] taus = new double[BATCH];
  private final double[] thetas = new double[BATCH];
  private final double[] sigmas = new double[BATCH];
  private @Nullable Scratch scratch;
  private double tau;
  private double theta;
  private double sigma;

  /** The arrays that only the unfused iteration needs. */
  private record Scratch(Tensor primal, Tensor dual, DualityGap gap) {}

  /**
   * Starts from {@code x} and {@code y}, which it overwrites, with the first primal step {@code τ}.
   */
  public ChambollePock(Composite problem, Tensor x, Tensor y, double tau, Workspace workspace) {
    this.exact = problem;
    this.problem = problem.placedIn(workspace, x.precision());
    this.workspace = workspace;
    this.x = x;
    this.y = y;
    this.tau = tau;
    this.sigma = 1 / (tau * problem.operator().normBound() * problem.operator().normBound());
    this.fused = FusedTotalVariation.find(problem, this.problem, x, y, workspace).orElse(null);
  }

  @Override
  public void step() {
    Tensor next = scratch().primal();
    Tensor ascent = scratch().dual();
    // x⁺ = prox_τg(x − τKᵀy)
    problem.operator().applyAdjoint(y, next);
    next.combine(1, x, -tau, next);
    problem.g().prox(tau, next, next);
    accelerate();
    // y = prox_σh*(y + σK(x⁺ + θ(x⁺ − x)))
    x.combine(1 + theta, next, -theta, x);
    problem.operator().apply(x, ascent);
    y.combine(1, y, sigma, ascent);
    problem.h().conjugateProx(sigma, y, y);
    x.assign(next);
  }

  private void accelerate() {
    theta = 1 / Math.sqrt(1 + 2 * ACCELERATION * problem.g().strongConvexity() * tau);
    tau *= theta;
    sigma /= theta;
  }

  @Override
  public void advance(int steps) {
    if (fused == null) {
      Iteration.super.advance(steps);
      return;
    }
    for (int done = 0; done < steps; done += BATCH) {
      int count = Math.min(BATCH, steps - done);
      for (int k = 0; k < count; k++) {
        taus[k] = tau;
        accelerate();
        thetas[k] = theta;
        sigmas[k] = sigma;
      }
      fused.sweep().advance(count, taus, thetas, sigmas);
    }
  }

  /** A check costs several iterations, so checks thin out as the run grows longer. */
  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return BATCH * (stepsTaken == 0 ? 2 : (int) Math.min(5, 1 + stepsTaken / 150));
  }

  @Override
  public Measurement measure() {
    return fused != null ? fused.measure() : scratch().gap().measure(x, y);
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return Plateau.find(history);
  }

  private Scratch scratch() {
    if (scratch == null) {
      scratch =
          new Scratch(
              workspace.zerosLike(x, x.precision()),
              workspace.zerosLike(y, y.precision()),
              new DualityGap(exact, x, workspace));
    }
    return scratch;
  }
}
