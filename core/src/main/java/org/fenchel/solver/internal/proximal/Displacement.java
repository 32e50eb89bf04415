package org.fenchel.solver.internal.proximal;

import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;

/**
 * How far a variable has moved. A long block is not copied. Its equal parts are added up with
 * irregular signs instead, which keeps distances about as they are (a sparse random projection).
 */
public final class Displacement {
  private static final int LONG_BLOCK = 1 << 20;

  /** A prime, so that the parts of an image do not line up with its rows. */
  private static final int PARTS = 17;

  /** A bit for each part. */
  private static final int SIGNS = 0b10110001011100101;

  private final Tensor variable;
  private final Tensor now;
  private final Tensor before;

  /** Starts to watch a variable of a site. */
  public Displacement(Tensor variable, Site site) {
    this.variable = variable;
    this.now =
        Blocks.map(
            variable,
            block -> block.length() < LONG_BLOCK ? block : site.zeros(block.length() / PARTS + 1));
    project();
    this.before = site.copy(now);
  }

  /**
   * Returns the distance from the last call, or from the start. It is 0 if rounding explains it.
   */
  public double sinceLastAsked() {
    project();
    double distance = Math.sqrt(now.squaredDistance(before));
    before.assign(now);
    return distance > 16 * now.precision().epsilon() * now.norm2() ? distance : 0;
  }

  private void project() {
    for (int i = 0; i < now.blocks().size(); i++) {
      Dense block = Dense.blocksOf(variable).get(i);
      Dense sum = Dense.blocksOf(now).get(i);
      if (block.length() >= LONG_BLOCK) {
        sum.fill(0);
        for (int k = 0; k < PARTS; k++) {
          Shape part = Shape.of(Math.min(sum.length(), block.length() - k * sum.length()));
          Dense target = sum.view(0, part);
          target.combine(
              1, target, (SIGNS >> k & 1) == 0 ? 1 : -1, block.view(k * sum.length(), part));
        }
      }
    }
  }
}
