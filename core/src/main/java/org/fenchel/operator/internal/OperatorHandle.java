package org.fenchel.operator.internal;

import java.util.List;
import java.util.Objects;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.kernel.internal.Blocks;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Space;
import org.fenchel.operator.LinearOperator;

/** An operator as users hold it. It checks their arguments. */
public record OperatorHandle(Operator operator) implements LinearOperator {
  /** Returns what is behind a user's operator. */
  public static Operator open(LinearOperator operator) {
    if (Objects.requireNonNull(operator) instanceof OperatorHandle handle) {
      return handle.operator;
    }
    throw new IllegalArgumentException(
        "Make your own operator with Operators.of, not by implementing LinearOperator.");
  }

  @Override
  public List<Shape> inputShapes() {
    return operator.input().blocks();
  }

  @Override
  public List<Shape> outputShapes() {
    return operator.output().blocks();
  }

  @Override
  public Tensor apply(Tensor x) {
    operator.input().matching("the operator takes", Space.of(x), "the argument is");
    return Site.onHost(
        x.precision(),
        site -> {
          Tensor out = site.zeros(operator.output());
          operator.placedIn(site).apply(site.place(x), out);
          return Blocks.map(out, Dense::toHost);
        });
  }

  @Override
  public double normBound() {
    return operator.normBound();
  }

  @Override
  public LinearOperator adjoint() {
    return new OperatorHandle(Adjoint.of(operator));
  }

  @Override
  public LinearOperator plus(LinearOperator other) {
    Operator second = open(other);
    operator.input().matching("one operator of a sum takes", second.input(), "the other takes");
    operator.output().matching("one operator of a sum gives", second.output(), "the other gives");
    return new OperatorHandle(new OperatorSum(operator, second));
  }

  @Override
  public LinearOperator times(double factor) {
    return new OperatorHandle(Multiple.of(Arguments.finite("The factor", factor), operator));
  }

  @Override
  public LinearOperator times(LinearOperator other) {
    Operator inner = open(other);
    operator.input().matching("the left factor takes", inner.output(), "the right one gives");
    return new OperatorHandle(Chain.of(operator, inner));
  }

  @Override
  public LinearOperator withNormBound(double bound) {
    return new OperatorHandle(
        new DeclaredNorm(
            operator, Arguments.nonNegative("The norm bound", bound), operator.frameConstant()));
  }

  @Override
  public LinearOperator asTightFrame() {
    return new OperatorHandle(DeclaredNorm.tightFrame(operator));
  }

  @Override
  public String toString() {
    return "operator from " + operator.input() + " to " + operator.output();
  }
}
