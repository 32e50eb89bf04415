package org.fenchel.solver;

import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.fenchel.kernel.Backend;
import org.fenchel.kernel.Precision;

/**
 * The point that a solve reached, with the proof of how good it is. Only Fenchel implements it, and
 * it may gain methods.
 *
 * @param <T> the kind of solution
 */
public interface Result<T> {
  /** Returns the last iterate, which every other value describes, whatever the status. */
  T solution();

  /** Returns how the solve ended. */
  Status status();

  /** Returns the conditions that ended it, each with its value and threshold. */
  List<StopReason> stopReasons();

  /** Returns the objective at the solution. */
  double objective();

  /** Returns a number that the optimum is not below, or nothing where none can be proved. */
  OptionalDouble lowerBound();

  /** Returns the fraction by which the objective is at most above the optimum. */
  OptionalDouble gap();

  /** Returns the violation of the optimality conditions, where the method measures one. */
  OptionalDouble residual();

  /** Returns the number of iterations. */
  long iterations();

  /** Returns the wall-clock time of the solve. */
  Duration solveTime();

  /** Returns the name of the method that ran. */
  String method();

  /** Returns the back end that ran, never {@code AUTO}. */
  Backend backend();

  /** Returns the precision in which the solve ended. */
  Precision precision();

  /** Returns every check that was made, in order. */
  List<Checkpoint> history();

  /** Returns sentences that the user should see, such as why a slow back end was used. */
  List<String> warnings();

  /** Returns this result with its solution in another form. */
  <U> Result<U> map(Function<? super T, ? extends U> conversion);
}
