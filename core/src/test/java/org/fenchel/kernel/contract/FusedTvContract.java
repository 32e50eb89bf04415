package org.fenchel.kernel.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Term;
import org.fenchel.function.internal.loss.ImageFit;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.Kernels;
import org.fenchel.kernel.internal.image.PixelFit;
import org.fenchel.kernel.internal.image.PixelLoss;
import org.fenchel.operator.internal.transform.Gradient;
import org.fenchel.solver.internal.proximal.PrimalDual;
import org.junit.jupiter.api.Test;

/** For back ends with a fused sweep. The scenarios would pass just as well without it. */
public interface FusedTvContract extends Subject {
  @Test
  default void volumesAndPagesTakeTheFusedSweep() {
    Shape volume = Shape.of(3, 4, 5);
    assertThat(familiesUsed(new Gradient(volume, 1), 3)).isEmpty();
    assertThat(familiesUsed(new Gradient(volume, 1, 0.5), 1)).isEmpty();
    assertThat(familiesUsed(new Gradient(volume, 3, 2), 9)).isEmpty();
    assertThat(familiesUsed(new Gradient(Shape.of(4, 5), 300), 2)).isEmpty();
    assertThat(familiesUsed(new Gradient(Shape.of(4, 5), 300), 6)).isEmpty();
    assertThat(familiesUsed(new Gradient(volume, 2), 2)).contains("stencils");
  }

  @Test
  default void everyDataTermTakesTheFusedSweep() {
    for (PixelLoss loss : PixelLoss.values()) {
      PixelFit fit = PixelFit.of(loss).withHoles().between(0, 1);
      assertThat(familiesUsed(fit, new Gradient(Shape.of(4, 5), 3), 6)).isEmpty();
      assertThat(familiesUsed(fit, new Gradient(Shape.of(3, 4, 5), 1), 3)).isEmpty();
    }
  }

  private List<String> familiesUsed(Gradient gradient, int groupSize) {
    return familiesUsed(PixelFit.PLAIN, gradient, groupSize);
  }

  /** Returns the kernel families that two iterations and a check ask for. */
  private List<String> familiesUsed(PixelFit fit, Gradient gradient, int groupSize) {
    List<String> used = new ArrayList<>();
    try (Workspace real = open(1)) {
      InvocationHandler recording =
          (proxy, method, arguments) -> {
            used.add(method.getName());
            return method.invoke(real.kernels(), arguments);
          };
      Object kernels =
          Proxy.newProxyInstance(
              Kernels.class.getClassLoader(), new Class<?>[] {Kernels.class}, recording);
      try (Workspace workspace = new Workspace(real.backend(), (Kernels) kernels, List.of())) {
        Site site = new Site(workspace, Precision.F32);
        Space space = gradient.input();
        Tensor data = site.zeros(space);
        Term prior = new Term(new GroupNorm(0.25, groupSize), gradient);
        PrimalDual method =
            PrimalDual.restoring(
                new ImageFit(fit, data), prior, site.zeros(space), site, 0, OptionalDouble.empty());
        // The first check also finds the size of the data, once.
        method.measure();
        used.clear();
        method.advance(2);
        method.measure();
        return List.copyOf(used);
      }
    }
  }
}
