package org.fenchel.function;

import java.util.Arrays;
import java.util.List;
import org.fenchel.function.internal.FunctionHandle;
import org.fenchel.function.internal.Oracle;
import org.fenchel.function.internal.calculus.Maximum;
import org.fenchel.function.internal.calculus.Mean;
import org.fenchel.function.internal.calculus.SeparableSum;
import org.fenchel.function.internal.datafit.DatafitOracle;
import org.fenchel.function.internal.datafit.HuberLoss;
import org.fenchel.function.internal.datafit.IntervalLoss;
import org.fenchel.function.internal.datafit.LogisticLoss;
import org.fenchel.function.internal.loss.KullbackLeibler;
import org.fenchel.function.internal.loss.LinearFunction;
import org.fenchel.function.internal.loss.NegativeLog;
import org.fenchel.function.internal.loss.Quadratic;
import org.fenchel.function.internal.loss.SquaredDistance;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.function.internal.norm.GroupNorm;
import org.fenchel.function.internal.norm.L0Penalty;
import org.fenchel.function.internal.norm.L1Norm;
import org.fenchel.function.internal.norm.L2Norm;
import org.fenchel.function.internal.norm.MaximumNorm;
import org.fenchel.function.internal.norm.NuclearNorm;
import org.fenchel.function.internal.norm.WeightedL1Norm;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Arguments;
import org.fenchel.operator.LinearOperator;
import org.fenchel.operator.internal.OperatorHandle;

/**
 * The built-in functions. They wrap the caller's tensors, which must not change afterwards, and
 * refuse a negative weight or data that is not finite with an {@link IllegalArgumentException}.
 *
 * <p>A function without data of its own takes arguments of any shape. Sums run over all elements.
 */
public final class Functions {
  private Functions() {}

  /** Returns {@code 0}. */
  public static ConvexFunction zero() {
    return handle(new Zero());
  }

  /** Returns {@code ⟨slope, x⟩}. */
  public static ConvexFunction linear(Tensor slope) {
    return handle(new LinearFunction(Arguments.finite("The slope", slope)));
  }

  /**
   * Returns {@code ½xᵀQx + ⟨q, x⟩}. The matrix must be symmetric and positive semidefinite. That is
   * checked if it is dense or small. For others, only symmetry is.
   */
  public static ConvexFunction quadratic(LinearOperator matrix, Tensor q) {
    return handle(
        Quadratic.of(OperatorHandle.open(matrix), Arguments.finite("The linear term", q)));
  }

  /** Returns {@code ½‖Ax − b‖²}. */
  public static ConvexFunction leastSquares(LinearOperator a, Tensor b) {
    return squaredDistance(b).composedWith(a);
  }

  /** Returns {@code ½‖x − centre‖²}. */
  public static ConvexFunction squaredDistance(Tensor centre) {
    return handle(new SquaredDistance(1, Arguments.finite("The target", centre)));
  }

  /** Returns {@code weight·‖x‖²/2}. */
  public static ConvexFunction squaredL2(double weight) {
    return weighted(weight, new SquaredDistance(weight, null));
  }

  /** Returns {@code weight·Σ|xᵢ|}. */
  public static ConvexFunction l1(double weight) {
    return weighted(weight, new L1Norm(weight));
  }

  /** Returns {@code Σ wᵢ|xᵢ|}. A weight of zero leaves its element free. */
  public static ConvexFunction l1(Tensor weights) {
    return handle(WeightedL1Norm.of(Arguments.finite("The weights", weights)));
  }

  /** Returns {@code weight·Σ|zᵢ|} for two blocks, the real and the imaginary part of {@code z}. */
  public static ConvexFunction complexL1(double weight) {
    return l21(weight, 2);
  }

  /** Returns {@code weight·‖x‖₂}. */
  public static ConvexFunction l2(double weight) {
    return weighted(weight, new L2Norm(weight));
  }

  /** Returns {@code weight·max|xᵢ|}. */
  public static ConvexFunction lInfinity(double weight) {
    return weighted(weight, new MaximumNorm(weight));
  }

  /**
   * Returns {@code weight·Σ‖xᵢ‖₂}, where the group {@code xᵢ} is the elements at position {@code i}
   * of all blocks. Of a gradient, this is the total variation.
   */
  public static ConvexFunction l21(double weight) {
    return weighted(weight, new GroupNorm(weight, GroupNorm.ALL_BLOCKS));
  }

  /** Returns the ℓ2,1 norm whose groups span runs of {@code groupSize} consecutive blocks. */
  public static ConvexFunction l21(double weight, int groupSize) {
    Arguments.positive("The size of a group", groupSize);
    return weighted(weight, new GroupNorm(weight, groupSize));
  }

  /** Returns {@code l1·‖x‖₁ + l2·‖x‖²/2}. */
  public static ConvexFunction elasticNet(double l1, double l2) {
    return l1 == 0 ? squaredL2(l2) : l1(l1).plusQuadratic(l2);
  }

  /** Returns {@code weight} times the sum of the singular values of a matrix. */
  public static ConvexFunction nuclearNorm(double weight) {
    return weighted(weight, new NuclearNorm(weight));
  }

  /**
   * Returns {@code weight} times the number of non-zero elements. <b>It is not convex</b>: a solve
   * ends at a fixed point that need not be the minimum, and proves no bound.
   */
  public static ConvexFunction l0(double weight) {
    return weighted(weight, new L0Penalty(weight));
  }

  /** Returns the sum of {@code xᵢ²/2} where {@code |xᵢ| ≤ δ}, and {@code δ|xᵢ| − δ²/2} beyond. */
  public static ConvexFunction huber(double delta) {
    return handle(
        new DatafitOracle(
            new HuberLoss(Arguments.positive("The width of the Huber loss", delta)), null));
  }

  /** Returns {@code Σ max(0, 1 − bᵢxᵢ)} for labels {@code bᵢ = ±1}. */
  public static ConvexFunction hinge(Tensor labels) {
    return handle(IntervalLoss.hinge(false).against(signs(labels)));
  }

  /** Returns {@code Σ log(1 + exp(−bᵢxᵢ))} for labels {@code bᵢ = ±1}. */
  public static ConvexFunction logistic(Tensor labels) {
    return handle(new LogisticLoss().against(signs(labels)));
  }

  /** Returns {@code Σ xᵢ − bᵢ + bᵢ·log(bᵢ/xᵢ)} on {@code x ≥ 0}: the fit to Poisson counts b. */
  public static ConvexFunction kullbackLeibler(Tensor counts) {
    Arguments.nonNegative(
        "The smallest count",
        Arrays.stream(Arguments.finite("The counts", counts).toDoubleArray()).min().orElseThrow());
    return handle(new KullbackLeibler(counts));
  }

  /** Returns {@code −weight·Σ log xᵢ} on {@code x > 0}. */
  public static ConvexFunction logBarrier(double weight) {
    return handle(new NegativeLog(Arguments.positive("The weight", weight)));
  }

  /**
   * Returns {@code f₁(x₁) + f₂(x₂) + …}. Each function takes the next blocks of the argument: as
   * many as its data has, or one if it has no data.
   */
  public static ConvexFunction separableSum(ConvexFunction... functions) {
    return handle(new SeparableSum(open(List.of(functions))));
  }

  /** Returns the pointwise maximum of functions with subgradients. */
  public static ConvexFunction maximum(ConvexFunction... functions) {
    return handle(Maximum.of(open(List.of(functions))));
  }

  /** Returns the mean of smooth functions, as a finite sum that stochastic methods can sample. */
  public static ConvexFunction mean(List<ConvexFunction> components) {
    return handle(Mean.of(open(components)));
  }

  private static Tensor signs(Tensor labels) {
    double[] values = Arguments.finite("The labels", labels).toDoubleArray();
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) != 1) {
        throw new IllegalArgumentException(
            "Labels must be −1 or 1, but label " + i + " is " + Arguments.show(values[i]) + ".");
      }
    }
    return labels;
  }

  private static List<Oracle> open(List<ConvexFunction> functions) {
    Arguments.positive("The number of functions", functions.size());
    return functions.stream().map(FunctionHandle::open).toList();
  }

  private static ConvexFunction weighted(double weight, Oracle function) {
    return Arguments.nonNegative("The weight", weight) == 0 ? zero() : handle(function);
  }

  private static ConvexFunction handle(Oracle function) {
    return new FunctionHandle(function);
  }
}
