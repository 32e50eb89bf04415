package org.fenchel.solver.constrained;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fenchel.function.internal.Trait;
import org.fenchel.function.internal.loss.Zero;
import org.fenchel.kernel.Tensor;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Products;
import org.fenchel.linalg.internal.Rounding;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.KktResiduals;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.Measurement;
import org.fenchel.solver.internal.Run;
import org.fenchel.solver.internal.Setup;
import org.fenchel.solver.internal.WarmStart;

/**
 * The state of the log-barrier method: its phase, its {@code t}, and what the centres have proved.
 */
final class CentralPath extends Run {
  /**
   * The radius of the regulariser, and within which infeasibility is proved, in multiples of the
   * problem's size.
   */
  private static final double REGULARISATION_RADIUS = 1e3;

  private static final double PROOF_RADIUS = 1e6;

  /** A squared Newton decrement at which a point counts as the centre. */
  private static final double CENTRED = 1e-10;

  /** The same at which it is near enough to give a bound. */
  private static final double NEARLY_CENTRED = 1e-6;

  /** A centre gives a bound only if the regulariser is at most this fraction of the gradient. */
  private static final double MOST_REGULARISER_FRACTION = 1e-7;

  private static final int MOST_WIDENINGS = 8;

  private final BarrierProgram program;
  private final double growth;
  private final double size;

  private final int m;
  private final Dense lambda;
  private final Dense lagrangian;
  private final Dense reduced;
  private Centring centring;
  private double t;
  private double firstT;
  private int widenings;
  private double lastDecrement = Double.POSITIVE_INFINITY;
  private double bound = Double.NEGATIVE_INFINITY;
  private Optional<StopReason> proof = Optional.empty();
  private Optional<StopReason> halt = Optional.empty();

  CentralPath(Setup setup, Constraints constraints, double growth) {
    super(setup);
    this.program = new BarrierProgram(setup, constraints);
    this.growth = growth;
    this.m = constraints.count();
    this.lambda = setup.site().zeros(m);
    this.lagrangian = setup.site().zeros(program.x.length());
    this.reduced = setup.site().zeros(program.z.rows());
    this.size = Math.max(1, program.extent());
    double worst = program.worst();
    this.centring =
        new Centring(
            program,
            worst < 0 ? 0 : worst > 0 ? 2 * worst : 1,
            REGULARISATION_RADIUS * size,
            setup.site());
    begin();
  }

  private boolean isPhaseOne() {
    return centring.s() != 0;
  }

  /** Picks a first {@code t} at which the objective and the barrier have equal weight. */
  private void begin() {
    double spread = isPhaseOne() ? centring.s() / Math.max(1, m) : centring.objectiveSpread();
    t = spread > 0 ? 1 / spread : 1;
    firstT = t;
    lastDecrement = Double.POSITIVE_INFINITY;
    centring.aim(t);
    centring.multipliers(t, lambda);
  }

  @Override
  public void step() {
    if (proof.isPresent() || halt.isPresent()) {
      return;
    }
    // Rounding sets a level below which the decrement stops falling.
    double decrement = centring.decrement();
    if (decrement <= CENTRED || (decrement < 1e-3 && decrement > lastDecrement / 2)) {
      t *= growth;
      centring.aim(t);
      decrement = Double.POSITIVE_INFINITY;
    }
    lastDecrement = decrement;
    if (!centring.advance(t)) {
      halt = Optional.of(new StopReason("step", 0, 0));
      // A function that has started to give NaN everywhere then ends the solve as diverged.
      program.linearise();
    } else if (isPhaseOne() && program.worst() < 0) {
      centring = new Centring(program, 0, REGULARISATION_RADIUS * size, setup.site());
      begin();
    } else {
      centring.aim(t);
      centring.multipliers(t, lambda);
      conclude();
    }
  }

  private void conclude() {
    if (isPhaseOne()) {
      // Every point has max cᵢ ≥ (Σλᵢcᵢ(x) − ‖Σλᵢ∇cᵢ(x)‖·distance)/Σλᵢ, by convexity.
      double least =
          (0 - lambda.dot(program.slacks) - stationarity() * PROOF_RADIUS * size) / lambda.sum();
      // A smooth inequality rounds in its own units, which its gradient gives.
      if (least > 1e-12 * size * Math.max(1, program.jacobian.normInfinity())) {
        proof = Optional.of(new StopReason("least violation", least, 0));
      } else if (t > 1e15 * firstT) {
        halt = Optional.of(new StopReason("largest violation", program.worst(), 0));
        setup.warn(
            "No point was found strictly inside the inequalities. Write any that must be tight as equalities.");
      }
      return;
    }
    if (!(centring.decrement() < NEARLY_CENTRED)) {
      return;
    }
    // Each constraint that pushes the point along an unbounded set of minimisers adds up to 1.
    double decrement = centring.unregularisedDecrement();
    double regularisation = centring.regularisation();
    if (decrement <= m + 1e-2
        && regularisation / t <= MOST_REGULARISER_FRACTION * gradientScale()) {
      // The last term is the most that the regulariser can have cost within its radius.
      double radius = 2 * Math.max(REGULARISATION_RADIUS * size, program.x.norm2());
      double delta = Math.sqrt(decrement);
      double gap =
          (m + Math.sqrt(m) * delta + Math.max(delta, decrement) + regularisation * radius) / t;
      bound = program.value - gap - stationarityCost() - allowance();
    } else if (decrement > m + 1e-2 && widenings < MOST_WIDENINGS) {
      widenings++;
      bound = Double.NEGATIVE_INFINITY;
      lastDecrement = Double.POSITIVE_INFINITY;
      centring.widen(REGULARISATION_RADIUS);
      centring.aim(t);
    }
  }

  /**
   * Rounding in the Hessian can hide a flat direction from the decrement. So the bound also
   * subtracts the Lagrangian's gradient times a move as large as the point in each coordinate.
   */
  private double stationarityCost() {
    stationarity();
    Products.gemv(1, program.z, true, reduced, 0, lagrangian);
    lagrangian.multiply(lagrangian, program.x);
    return 2 * lagrangian.norm1();
  }

  /** An objective that cancels to zero is known only to the rounding of its summands. */
  private double allowance() {
    lagrangian.multiply(program.gradient, program.x);
    return Rounding.allowance(Math.abs(program.value) + lagrangian.norm1(), program.x.size());
  }

  private double gradientScale() {
    return Math.max(program.gradient.norm2(), setup.certificate().scales().gradient());
  }

  /** Returns the norm of the Lagrangian's gradient, with the best multipliers of the equalities. */
  private double stationarity() {
    Products.gemv(1, program.jacobian, true, lambda, 0, lagrangian);
    if (!isPhaseOne()) {
      lagrangian.combine(1, lagrangian, 1, program.gradient);
    }
    Products.gemv(1, program.z, false, lagrangian, 0, reduced);
    return reduced.norm2();
  }

  @Override
  public Tensor point() {
    return program.space.over(program.x);
  }

  @Override
  public int stepsBetweenChecks(long stepsTaken) {
    return 1;
  }

  @Override
  public long iterationLimit() {
    return 2000;
  }

  @Override
  public Measurement measure() {
    double worst = program.worst();
    if (isPhaseOne() || Double.isNaN(worst)) {
      // The objective may have no value outside the feasible set, which does not mean that the
      // solve diverged.
      double objective = Double.isFinite(program.value) ? program.value : Double.MAX_VALUE;
      return Measurement.of(Double.isFinite(worst) ? objective : Double.NaN)
          .with(
              Measurement.Detail.of(
                  Math.max(worst / size, Double.MIN_VALUE), OptionalDouble.empty()));
    }
    if (program.objective instanceof Zero) {
      return Measurement.of(0, 0);
    }
    double least = setup.certificate().scales().floor(allowance());
    double norm = stationarity();
    double scale = Math.max(Math.abs(program.value), Math.max(least, Double.MIN_NORMAL));
    double slackness = Math.min(1, Math.abs(program.value - bound) / scale);
    boolean proved = Double.isFinite(bound) && !setup.model().any(Trait.APPROXIMATE);
    return new Measurement(
        program.value,
        proved ? OptionalDouble.of(bound) : OptionalDouble.empty(),
        least,
        OptionalDouble.of(
            Math.min(
                Math.max(norm == 0 ? 0 : norm / gradientScale(), slackness), Double.MAX_VALUE)),
        false,
        Measurement.Detail.of(0, OptionalDouble.of(norm)));
  }

  @Override
  public Optional<StopReason> infeasibility() {
    return proof;
  }

  @Override
  public Optional<StopReason> stall(List<Checkpoint> history) {
    return halt;
  }

  @Override
  public Map<Integer, WarmStart.Dual> duals() {
    stationarity();
    return new Multipliers(program, setup.model())
        .byTerm(lambda.toDoubleArray(), lagrangian.toHost());
  }

  @Override
  public Optional<KktResiduals> kktResiduals() {
    Dense products = setup.site().zeros(m);
    products.multiply(lambda, program.slacks);
    LinearRows equalities = program.constraints.equalities;
    Dense misfit = equalities.rightSide();
    Products.gemv(1, equalities.matrix(), false, program.x.toHost(), -1, misfit);
    return Optional.of(
        new KktResiduals(
            stationarity(),
            Math.max(program.worst(), misfit.normInfinity()),
            products.normInfinity()));
  }
}
