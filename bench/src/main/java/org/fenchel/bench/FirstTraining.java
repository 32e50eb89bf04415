package org.fenchel.bench;

import java.io.IOException;
import org.fenchel.bench.jmh.ConvergenceCheck;
import org.fenchel.bench.jmh.SvmProblem;
import org.fenchel.solver.Result;
import org.fenchel.svm.Svm;
import org.fenchel.svm.SvmModel;

/** A host program that trains one kernel SVM on dense points, and prints how long that took. */
public final class FirstTraining {
  private FirstTraining() {}

  /** The argument names the {@link SvmProblem}. */
  public static void main(String[] arguments) throws IOException {
    Svm problem = SvmProblem.valueOf(arguments[0]).pose(true);
    long start = System.nanoTime();
    Result<SvmModel> result = ConvergenceCheck.converged(problem.solve());
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.println(
        "{\"seconds\":" + seconds + ",\"lower_bound\":" + result.lowerBound().orElseThrow() + "}");
  }
}
