package org.fenchel.kernel.internal;

import java.util.List;
import org.fenchel.kernel.Tensor;

/** Vector operations that a back end may do in one pass over memory, with their shapes checked. */
public final class Fused {
  private Fused() {}

  /** Sets {@code out = a·x + b·y} and returns {@code ⟨out, z⟩}. Any operand may be {@code out}. */
  public static double combineAndDot(double a, Tensor x, double b, Tensor y, Tensor out, Tensor z) {
    List<Dense> xs = Blocks.matching(out, x);
    List<Dense> ys = Blocks.matching(out, y);
    List<Dense> zs = Blocks.matching(out, z);
    double dot = 0;
    for (int i = 0; i < xs.size(); i++) {
      Dense block = Dense.blocksOf(out).get(i);
      dot +=
          block.workspace().kernels().combineAndDot(a, xs.get(i), b, ys.get(i), block, zs.get(i));
    }
    return dot;
  }
}
