package org.fenchel.program.internal.interior;

import java.util.Optional;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.HostArray;
import org.fenchel.kernel.internal.Site;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.program.internal.ProgramIteration;
import org.fenchel.program.internal.VerifiedClaims;
import org.fenchel.solver.StopReason;
import org.fenchel.solver.internal.interior.SparseIpm;
import org.fenchel.solver.internal.interior.SymbolicAnalysis;

/** The interior-point method at work on a program: its iterates and rays, in the user's terms. */
final class InteriorPointRun extends ProgramIteration {
  private final InequalityForm translation;
  private final SparseIpm method;
  private final HostArray primals = new HostArray();
  private final HostArray duals = new HostArray();
  private final double[] x;
  private final double[] y;

  InteriorPointRun(
      VerifiedClaims claims,
      InequalityForm translation,
      SymbolicAnalysis analysis,
      Workspace workspace) {
    super(claims);
    this.translation = translation;
    method = new SparseIpm(analysis, new Site(workspace, Precision.F64));
    x = new double[claims.form().columns()];
    y = new double[claims.form().rows()];
  }

  @Override
  public void step() {
    method.step();
  }

  @Override
  public double[] primal() {
    return translation.primal(primals.read(method.point().x()), false, x);
  }

  @Override
  public double[] dual() {
    return translation.dual(duals.read(method.point().y()), y);
  }

  @Override
  protected boolean clearDualResidual() {
    method.clearDualResidual();
    return true;
  }

  @Override
  protected Optional<double[]> farkas() {
    return method.dualRay().map(ray -> translation.dual(duals.read(ray), y));
  }

  @Override
  protected Optional<double[]> ray() {
    return method.primalRay().map(ray -> translation.primal(primals.read(ray), true, x));
  }

  @Override
  protected Optional<StopReason> reasonToGiveUp() {
    return method.stall();
  }
}
