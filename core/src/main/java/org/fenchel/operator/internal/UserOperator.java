package org.fenchel.operator.internal;

import java.util.function.BiConsumer;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Lazy;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;

/** The user's own operator: two maps over {@code double[]}. */
public final class UserOperator implements Operator {
  private final Space input;
  private final Space output;
  private final BiConsumer<double[], double[]> forward;
  private final BiConsumer<double[], double[]> adjoint;
  private final Lazy<SingularValueBounds> spectrum;
  private final HostArray inputArray = new HostArray();
  private final HostArray outputArray = new HostArray();

  public UserOperator(
      int rows,
      int columns,
      BiConsumer<double[], double[]> forward,
      BiConsumer<double[], double[]> adjoint) {
    this.input = Space.vector(columns);
    this.output = Space.vector(rows);
    this.forward = forward;
    this.adjoint = adjoint;
    this.spectrum = new Lazy<>(() -> SingularValueBounds.of(this));
  }

  private UserOperator(UserOperator description) {
    this.input = description.input;
    this.output = description.output;
    this.forward = description.forward;
    this.adjoint = description.adjoint;
    this.spectrum = description.spectrum;
  }

  @Override
  public Space input() {
    return input;
  }

  @Override
  public Space output() {
    return output;
  }

  @Override
  public void apply(Tensor x, Tensor out) {
    forward.accept(inputArray.read(x), outputArray.blank(out));
    outputArray.commit(out);
  }

  @Override
  public void applyAdjoint(Tensor y, Tensor out) {
    adjoint.accept(outputArray.read(y), inputArray.blank(out));
    inputArray.commit(out);
  }

  @Override
  public double normBound() {
    return spectrum.get().largest();
  }

  @Override
  public double leastGain() {
    return SingularValueBounds.knowsLeast(this) ? spectrum.get().least() : 0;
  }

  @Override
  public boolean isOnHost() {
    return true;
  }

  @Override
  public Operator placedIn(Site site) {
    return new UserOperator(this);
  }
}
