package org.fenchel.linalg.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.fenchel.kernel.Tensor;

/**
 * Preconditioned conjugate gradients on several systems that go in step, so that one pass over the
 * data gives the products of all. Each system drops out when it is solved.
 */
public final class BatchedCg<S extends BatchedCg.LinearSystem> {
  private final List<S> unsolved = new ArrayList<>();

  /** One system, whose state has the right-hand side as its residual. */
  public interface LinearSystem {
    CgState cg();

    Tensor solution();
  }

  /**
   * Solves from {@code x = 0} until a share of each residual is left, or the steps run out.
   *
   * @param matrix sets each image to {@code Mp}, or returns false if there is no time to
   * @param preconditioner sets each image to about {@code M⁻¹r}
   */
  public void solve(
      List<S> systems,
      Predicate<List<S>> matrix,
      Consumer<List<S>> preconditioner,
      double share,
      int maxSteps) {
    preconditioner.accept(systems);
    unsolved.clear();
    for (S system : systems) {
      system.solution().fill(0);
      system.cg().start(system.cg().image);
      if (system.cg().isAbove(0)) {
        unsolved.add(system);
      }
    }
    for (int step = 0; step < maxSteps && !unsolved.isEmpty() && matrix.test(unsolved); step++) {
      for (int k = unsolved.size() - 1; k >= 0; k--) {
        if (!unsolved.get(k).cg().advance(unsolved.get(k).solution())) {
          unsolved.remove(k);
        }
      }
      if (!unsolved.isEmpty()) {
        preconditioner.accept(unsolved);
      }
      for (int k = unsolved.size() - 1; k >= 0; k--) {
        CgState cg = unsolved.get(k).cg();
        cg.nextDirection(cg.image);
        if (!cg.isAbove(share)) {
          unsolved.remove(k);
        }
      }
    }
  }
}
