package org.fenchel.svm.internal.dual;

import org.fenchel.kernel.internal.gram.DualRounds;
import org.jspecify.annotations.Nullable;

/**
 * The rounds that a device takes by itself, and which problem's point it has. That point and the
 * host's are copied only when the other side needs them.
 */
final class ResidentRounds {
  private final DualRounds device;
  private @Nullable Gradients owner;
  private boolean deviceIsAhead;
  private boolean hostIsAhead;

  /** What a round did, and the values and the number of support vectors after it. */
  record Result(DualRounds.Effort effort, SvmDual.Values values, int support) {}

  ResidentRounds(DualRounds device) {
    this.device = device;
  }

  /** Takes a round from a whole problem's point, which has these values. */
  Result run(
      Gradients problem, SvmDual.Values values, int setSize, double tolerance, int stepLimit) {
    if (!problem.equals(owner)) {
      if (owner != null) {
        fetch(owner);
      }
      owner = problem;
      device.begin(problem.arrays());
    } else if (hostIsAhead) {
      device.write(problem.arrays());
    }
    hostIsAhead = false;
    deviceIsAhead = true;
    DualRounds.Effort effort =
        device.run(
            new DualRounds.Round(
                setSize,
                values.first().bias(),
                values.last().bias(),
                values.violation(),
                tolerance,
                stepLimit));
    DualRounds.Sums sums = device.sums();
    SvmDual.Group first = SvmDual.Group.of(sums.first());
    SvmDual.Group last = problem.active().groups() == 1 ? first : SvmDual.Group.of(sums.second());
    double primal = sums.dual() + device.slack(first.bias(), last.bias());
    int free = sums.first().free() + sums.second().free();
    return new Result(
        effort,
        new SvmDual.Values(primal, sums.dual(), first, last, sums.mass(), free),
        sums.support());
  }

  /** Brings the host's copy of a problem's point up to date, for the host to read or change. */
  void fetch(Gradients problem) {
    if (problem.equals(owner)) {
      if (deviceIsAhead) {
        device.read(problem.arrays());
        problem.adoptPoint();
      }
      deviceIsAhead = false;
      hostIsAhead = true;
    }
  }

  /** Lets go of a problem that has ended. */
  void forget(Gradients problem) {
    if (problem.equals(owner)) {
      owner = null;
      deviceIsAhead = false;
    }
  }
}
