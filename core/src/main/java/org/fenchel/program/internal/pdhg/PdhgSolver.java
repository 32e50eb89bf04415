package org.fenchel.program.internal.pdhg;

import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramIteration;
import org.fenchel.program.internal.ProgramSolver;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.solver.Options;

/**
 * The primal-dual hybrid gradient method with reflection, Halpern's anchoring and restarts (Lu and
 * Yang, 2024), on a program that is scaled as in PDLP (Applegate and others, 2021).
 */
public final class PdhgSolver implements ProgramSolver {
  private static final long ITERATION_LIMIT = 10_000_000;
  private static final int TYPICAL_ITERATIONS = 10_000;

  /** Vectors held for each row and column, and those that a step reads or writes. */
  private static final int VECTORS = 18;

  private static final int PASSES = 18;

  /** The launches and waits of an iteration on a GPU, with its share of restarts and checks. */
  private static final double LAUNCHES = 5;

  private static final double WAITS = 0.5;

  @Override
  public String name() {
    return "pdhg";
  }

  @Override
  public double defaultTolerance() {
    return 1e-4;
  }

  @Override
  public long iterationLimit(ProblemData form) {
    return ITERATION_LIMIT;
  }

  @Override
  public boolean runsOnHost(Backend backend) {
    return false;
  }

  @Override
  public Workload workload(ProblemData form, Options options) {
    Precision precision = precision(options);
    long bytes = precision.bytes();
    long entries = 2L * form.a().entries() + form.q().entries();
    long elements = (long) form.rows() + form.columns();
    // A run that goes on in f64 keeps what it held in f32.
    long held = precision == Precision.F64 ? bytes : bytes + Double.BYTES;
    long resident = entries * (2 * held + 2 * Integer.BYTES) + VECTORS * elements * held;
    long streamed = entries * (2 * bytes + Integer.BYTES) + PASSES * elements * bytes;
    return new Workload(precision, resident, 0, (double) TYPICAL_ITERATIONS * streamed, 0)
        .withCalls(LAUNCHES * TYPICAL_ITERATIONS, WAITS * TYPICAL_ITERATIONS);
  }

  @Override
  public ProgramIteration start(
      VerifiedClaims claims, Workspace workspace, Options options, double tolerance) {
    ScaledProgram scaled =
        new ScaledProgram(claims.form(), options.tolerance().orElse(defaultTolerance()));
    Precision precision = scaled.fitsSinglePrecision() ? precision(options) : Precision.F64;
    SaddleProblem saddle = new SaddleProblem(scaled, new Site(workspace, precision));
    return new PdhgRun(claims, scaled, saddle, OperatorNorms.estimate(saddle));
  }

  private static Precision precision(Options options) {
    return options.precision().orElse(Precision.F64);
  }
}
