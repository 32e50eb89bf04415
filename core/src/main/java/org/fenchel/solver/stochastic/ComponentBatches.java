package org.fenchel.solver.stochastic;

import java.util.ArrayList;
import java.util.List;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.Trait;
import org.fenchel.kernel.Tensor;
import org.fenchel.solver.internal.Setup;

/** Batches of a function that is given component by component. It stores whole gradients. */
final class ComponentBatches extends MiniBatches {
  private final Oracle f;
  private final Setup setup;
  private final Tensor single;
  private final List<Tensor> table = new ArrayList<>();

  ComponentBatches(Oracle placed, Sampling sampling, Setup setup) {
    super(placed.components(), placed.has(Trait.SAMPLED), sampling);
    this.f = placed;
    this.setup = setup;
    this.single = setup.zeros();
  }

  @Override
  double smoothness() {
    return f.smoothness();
  }

  @Override
  void gradient(Tensor x, Tensor out) {
    out.fill(0);
    for (int k = 0; k < size; k++) {
      f.component(order[k], x, single);
      out.combine(1, out, 1.0 / size, single);
    }
  }

  @Override
  void gradientChange(Tensor x, Tensor out) {
    while (table.size() < count) {
      table.add(setup.zeros());
    }
    out.fill(0);
    for (int k = 0; k < size; k++) {
      Tensor stored = table.get(order[k]);
      f.component(order[k], x, single);
      out.addScaledDifference(1.0 / size, single, stored);
      stored.assign(single);
    }
  }
}
