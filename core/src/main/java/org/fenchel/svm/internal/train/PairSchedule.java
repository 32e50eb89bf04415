package org.fenchel.svm.internal.train;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.fenchel.solver.StopRule;
import org.fenchel.solver.internal.Driver;
import org.fenchel.solver.internal.ResidualAndGapRule;
import org.fenchel.solver.internal.SideBySide;
import org.fenchel.svm.internal.dual.ClassPair;
import org.fenchel.svm.internal.dual.PairBlock;

/**
 * Takes one solve through all pairs of classes, once or several times, with blocks side by side.
 */
public final class PairSchedule {
  /** With more problems among many classes, the history keeps only the last check of a block. */
  private static final long MOST_RECORDED = 20_000;

  private final Formulation formulation;
  private final StopCriteria criteria;
  private final SideBySide lanes;
  private final long rounds;
  private final FitSummary summary = new FitSummary();

  /** The problems of a single function come one after another, and so can share their budget. */
  private final ResidualAndGapRule onlyRule = new ResidualAndGapRule();

  private volatile boolean pastDeadline;

  /** Takes the number of times through the pairs, and the problems that a pair has each time. */
  public PairSchedule(
      Formulation formulation,
      StopCriteria criteria,
      Driver driver,
      long rounds,
      long problemsPerPair) {
    this.formulation = formulation;
    this.criteria = criteria;
    this.rounds = rounds;
    long problems = rounds * formulation.functions() * problemsPerPair;
    boolean condensed = PairBlock.areMany(formulation.classes()) && problems > MOST_RECORDED;
    long parts = condensed ? rounds * formulation.blocks().size() : problems;
    lanes = new SideBySide(driver, parts, condensed);
  }

  public FitSummary summary() {
    return summary;
  }

  /**
   * Does some work on each pair, on any thread, until the deadline. Returns whether it was all
   * done.
   *
   * @param cost the {@code C} at which pairs that are not begun are counted
   */
  public boolean forEach(
      FitMethod method, double cost, BiConsumer<DecisionFitter, ClassPair> work) {
    List<PairBlock> blocks = formulation.blocks();
    long begun = summary.begun;
    lanes.run(
        blocks.size(),
        method.lanes(),
        new SideBySide.Tasks<FitSummary>() {
          @Override
          public FitSummary solve(int lane, int task, Function<StopRule, Driver> newDriver) {
            ResidualAndGapRule wideGap =
                formulation.functions() == 1
                    ? onlyRule
                    : new ResidualAndGapRule(rounds * blocks.size());
            FitMethod.Solver solver = method.solver(lane);
            Driver driver = newDriver.apply(criteria.rule(wideGap));
            DecisionFitter fitter =
                new DecisionFitter(formulation, criteria, wideGap, driver, solver);
            solver.begin(blocks.get(task));
            blocks.get(task).forEach(pair -> begin(fitter, pair, cost, work));
            fitter.smallTotals.addTo(fitter);
            return fitter.summary;
          }

          @Override
          public void finish(FitSummary ofBlock) {
            summary.add(ofBlock);
          }
        });
    return summary.begun - begun == formulation.functions() && !summary.unfinished;
  }

  private void begin(
      DecisionFitter fitter,
      ClassPair pair,
      double cost,
      BiConsumer<DecisionFitter, ClassPair> work) {
    if (pastDeadline) {
      fitter.summary.skippedObjective += formulation.objectiveAtZero(pair, cost);
      return;
    }
    fitter.summary.begun++;
    work.accept(fitter, pair);
    if (fitter.isPastDeadline()) {
      pastDeadline = true;
    }
  }
}
