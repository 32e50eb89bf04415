package org.fenchel.portfolio.internal;

import java.util.List;
import java.util.Optional;
import org.fenchel.solver.Checkpoint;
import org.fenchel.solver.StopReason;

/** One of the library's methods, started on a portfolio. An {@link Incumbent} judges its points. */
interface PortfolioSolver {
  void step();

  /** Returns the current point, which need not be allowed. It is valid until the next step. */
  double[] point();

  /** Returns why more steps would not help. */
  Optional<StopReason> stall(List<Checkpoint> history);
}
