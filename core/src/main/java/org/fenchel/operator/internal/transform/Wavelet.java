package org.fenchel.operator.internal.transform;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Filters;
import org.fenchel.kernel.internal.NdIndex;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Temporary;
import org.fenchel.operator.internal.Operator;
import org.fenchel.operator.internal.Unitary;

/** The orthogonal wavelet transform: each level splits the coarse corner along every axis. */
public final class Wavelet implements Unitary {
  private final Shape shape;
  private final double[] lowPass;
  private final List<Level> levels;
  private final Temporary other = new Temporary();

  /** A corner, and its axes that are long enough to split. */
  private record Level(Shape corner, List<Integer> axes) {}

  public Wavelet(Shape shape, int moments, int depth) {
    this(shape, Daubechies.lowPass(moments), levels(shape, depth));
  }

  private Wavelet(Shape shape, double[] lowPass, List<Level> levels) {
    this.shape = shape;
    this.lowPass = lowPass;
    this.levels = levels;
  }

  private static List<Level> levels(Shape shape, int depth) {
    List<Level> levels = new ArrayList<>();
    Shape next = shape;
    while (levels.size() < depth && next.size() > 1) {
      Shape corner = next;
      levels.add(
          new Level(
              corner,
              IntStream.range(0, shape.rank())
                  .filter(axis -> corner.extent(axis) > 1)
                  .boxed()
                  .toList()));
      next = Shape.of(NdIndex.perAxis(corner, axis -> (corner.extent(axis) + 1) / 2));
    }
    return levels;
  }

  @Override
  public Space input() {
    return Space.of(shape);
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    out.assign(x);
    for (Level level : levels) {
      transform(level, true, Dense.of(out));
    }
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    out.assign(y);
    for (int i = levels.size() - 1; i >= 0; i--) {
      transform(levels.get(i), false, Dense.of(out));
    }
  }

  /**
   * Passes along different axes commute. They alternate between two arrays, and must end in {@code
   * array}.
   */
  private void transform(Level level, boolean forward, Dense array) {
    Dense from = array;
    Dense to = Dense.of(other.like(array));
    if (level.axes().size() % 2 == 1) {
      to.assign(array);
      from = to;
      to = array;
    }
    for (int axis : level.axes()) {
      if (forward) {
        Filters.analyse(from, axis, level.corner(), lowPass, to);
      } else {
        Filters.synthesise(from, axis, level.corner(), lowPass, to);
      }
      Dense swapped = from;
      from = to;
      to = swapped;
    }
  }

  @Override
  public Operator placedIn(Site site) {
    return new Wavelet(shape, lowPass, levels);
  }
}
