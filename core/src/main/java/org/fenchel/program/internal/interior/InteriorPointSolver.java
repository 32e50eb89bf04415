package org.fenchel.program.internal.interior;

import java.util.Optional;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.factor.SparseLdl;
import org.fenchel.kernel.internal.routing.Workload;
import org.fenchel.program.ProgramMethod;
import org.fenchel.program.internal.ProblemData;
import org.fenchel.program.internal.ProgramIteration;
import org.fenchel.program.internal.ProgramSolver;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.solver.Options;
import org.fenchel.solver.internal.interior.SymbolicAnalysis;

/** The interior-point method. It keeps the analysis that {@code auto} made to choose it. */
public final class InteriorPointSolver implements ProgramSolver {
  private final ProblemData analysed;
  private final InequalityForm translation;
  private final SymbolicAnalysis analysis;

  private InteriorPointSolver(
      ProblemData analysed, InequalityForm translation, SymbolicAnalysis analysis) {
    this.analysed = analysed;
    this.translation = translation;
    this.analysis = analysis;
  }

  /** Returns the method, if the program's factor fits in memory and costs no more than this. */
  public static Optional<ProgramSolver> within(ProblemData form, double maxFlops) {
    InequalityForm translation = new InequalityForm(form);
    return SymbolicAnalysis.of(translation.standard, SparseLdl.capacity(), maxFlops)
        .map(analysis -> new InteriorPointSolver(form, translation, analysis));
  }

  /**
   * Returns the method for a program.
   *
   * @throws IllegalArgumentException if its factor would not fit in memory
   */
  public static ProgramSolver of(ProblemData form) {
    return within(form, Double.POSITIVE_INFINITY)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The interior-point method would need a factor of more than "
                        + (long) (SparseLdl.capacity() * Double.BYTES / 1e6)
                        + " MB for this program. Use the method pdhg, which needs none."));
  }

  @Override
  public String name() {
    return ProgramMethod.INTERIOR.toString();
  }

  @Override
  public double defaultTolerance() {
    return 1e-8;
  }

  @Override
  public long iterationLimit(ProblemData form) {
    return 1000;
  }

  /** The factorisation uses the GEMM of the host, which may be a BLAS. */
  @Override
  public boolean runsOnHost(Backend backend) {
    return backend == Backend.CUDA;
  }

  @Override
  public Workload workload(ProblemData form, Options options) {
    if (options.precision().orElse(Precision.F64) != Precision.F64) {
      throw new IllegalArgumentException(
          "The interior-point method needs f64. Use the method pdhg for f32.");
    }
    return new Workload(Precision.F64, 0, 0, 0, 20 * analysis.ordering().flops());
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public ProgramIteration start(
      VerifiedClaims claims, Workspace workspace, Options options, double tolerance) {
    ProblemData form = claims.form();
    return form == analysed
        ? new InteriorPointRun(claims, translation, analysis, workspace)
        : of(form).start(claims, workspace, options, tolerance);
  }
}
