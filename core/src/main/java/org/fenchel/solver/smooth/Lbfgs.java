package org.fenchel.solver.smooth;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Fused;
import org.fenchel.solver.Method;
import org.fenchel.solver.StepRule;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.step.LineSearch;

/**
 * Limited-memory BFGS (Liu and Nocedal, 1989), the first choice for a smooth problem.
 *
 * <p>It keeps the last {@code m} moves {@code s} and changes {@code y} of the gradient, by default
 * 10, and applies the inverse Hessian that they imply. The default rule is strong Wolfe.
 */
public final class Lbfgs extends Method {
  private final int memory;
  private final LineSearch rule;

  /** Makes the method with its defaults. */
  public Lbfgs() {
    this(10, LineSearch.of(StepRule.strongWolfe()));
  }

  private Lbfgs(int memory, LineSearch rule) {
    super("l-bfgs");
    this.memory = memory;
    this.rule = rule;
  }

  /** Sets the number of pairs that are kept. */
  public Lbfgs memory(int pairs) {
    Arguments.positive("The memory", pairs);
    return new Lbfgs(pairs, rule);
  }

  /** Sets the step rule. */
  public Lbfgs steps(StepRule chosen) {
    return new Lbfgs(memory, LineSearch.of(chosen));
  }

  @Override
  protected Run start(Setup setup) {
    return new State(setup, memory, rule);
  }

  private static final class Pair {
    final Tensor s;
    final Tensor y;
    double sy;
    double alpha;

    Pair(Setup setup) {
      s = setup.zeros();
      y = setup.zeros();
    }
  }

  private static final class State extends Descent {
    /** The oldest first. Those from {@code count} on are free. */
    private final List<Pair> pairs = new ArrayList<>();

    private final int memory;
    private int count;
    private double scale;

    State(Setup setup, int memory, LineSearch rule) {
      super(setup, rule, true);
      this.memory = memory;
    }

    /**
     * The two-loop recursion for {@code d = −H∇f}. Each update also takes the product that the next
     * needs.
     */
    @Override
    void direction(Tensor d) {
      Tensor g = line.gradient();
      if (count == 0) {
        d.scale(-initialStep(), g);
        return;
      }
      // Newest to oldest: α = sᵀq/sᵀy, q −= αy. The last is scaled by H₀.
      double product = pairs.get(count - 1).s.dot(g);
      for (int i = count - 1; i >= 0; i--) {
        Pair pair = pairs.get(i);
        pair.alpha = product / pair.sy;
        double h = i == 0 ? -scale : 1;
        product =
            Fused.combineAndDot(
                h,
                i == count - 1 ? g : d,
                -h * pair.alpha,
                pair.y,
                d,
                i == 0 ? pair.y : pairs.get(i - 1).s);
      }
      // Oldest to newest: d −= (α + yᵀd/sᵀy)s.
      for (int i = 0; i < count; i++) {
        Pair pair = pairs.get(i);
        product =
            Fused.combineAndDot(
                1,
                d,
                -pair.alpha - product / pair.sy,
                pair.s,
                d,
                i + 1 < count ? pairs.get(i + 1).y : d);
      }
    }

    @Override
    void learn() {
      if (count == memory) {
        pairs.add(pairs.remove(0));
        count--;
      } else if (count == pairs.size()) {
        pairs.add(new Pair(setup));
      }
      Pair pair = pairs.get(count);
      double yy =
          Fused.combineAndDot(1, line.gradient(), -1, line.previousGradient(), pair.y, pair.y);
      pair.sy = Fused.combineAndDot(1, line.point(), -1, line.previousPoint(), pair.s, pair.y);
      // Without curvature the pair would make H indefinite.
      if (pair.sy > 0) {
        scale = pair.sy / yy;
        count++;
      }
    }

    @Override
    boolean forget() {
      boolean changes = count > 0;
      count = 0;
      return changes;
    }
  }
}
