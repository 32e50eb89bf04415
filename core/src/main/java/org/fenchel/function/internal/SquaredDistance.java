package org.fenchel.function.internal;

import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Workspace;

/** {@code f(x) = ½‖x − c‖²}. */
public record SquaredDistance(Tensor centre) implements Proximable, Conjugable {
  @Override
  public double value(Tensor x) {
    return x.squaredDistance(centre) / 2;
  }

  @Override
  public double strongConvexity() {
    return 1;
  }

  @Override
  public void prox(double gamma, Tensor x, Tensor out) {
    // (x + γc) / (1 + γ)
    out.combine(1 / (1 + gamma), x, gamma / (1 + gamma), centre);
  }

  @Override
  public double conjugateValue(Tensor y) {
    // ½‖y‖² + ⟨y, c⟩
    return y.dot(y) / 2 + y.dot(centre);
  }

  @Override
  public void conjugateProx(double sigma, Tensor y, Tensor out) {
    // (y − σc) / (1 + σ)
    out.combine(1 / (1 + sigma), y, -sigma / (1 + sigma), centre);
  }

  @Override
  public SquaredDistance placedIn(Workspace workspace, Precision precision) {
    return new SquaredDistance(workspace.place(centre, precision));
  }
}
