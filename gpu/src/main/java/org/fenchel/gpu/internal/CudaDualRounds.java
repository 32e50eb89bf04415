package org.fenchel.gpu.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.fenchel.gpu.internal.driver.WorkStream;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.backend.SmoBlock;
import org.fenchel.kernel.internal.gram.DualArrays;
import org.fenchel.kernel.internal.gram.DualRounds;

/** Launches {@code working_set.cuh}, {@code smo.cuh} and {@code svm_dual.cuh}. */
final class CudaDualRounds implements DualRounds {
  private static final int WARPS = WorkStream.THREADS / Launcher.WARP;

  private final Launcher launcher;
  private final Launcher f64;
  private final FusedGram gram;
  private final int setSize;
  private final Indices points;
  private final Dense lower;
  private final Dense upper;
  private final Dense target;
  private final Dense beta;
  private final Dense scores;
  private final Indices members;
  private final Indices memberPoints;
  private final Indices places;
  private final Dense block;
  private final Dense changes;
  private final Dense cache;
  private final Dense rowNumbers;

  /** Room for the addresses of cached rows, which are as wide as doubles. */
  private final Dense cachedRows;

  private final Dense cachedChanges;
  private final Indices missingPoints;
  private final Dense missingChanges;
  private final Indices counts;

  /** The fields of the kernels' {@code DualPoint}. */
  private List<?> point = List.of();

  private int size;
  private int slots;
  private int groups;
  private double widestBox;
  private long storedRows;
  private int freeMembers;
  private int round;

  CudaDualRounds(
      Launcher launcher, Launcher f64, FusedGram gram, Limits limits, Workspace workspace) {
    this.launcher = launcher;
    this.f64 = f64;
    this.gram = gram;
    block = limits.block();
    setSize = block.rows();
    Precision precision = launcher.precision();
    Shape byVariable = Shape.of(limits.variables());
    Shape byMember = Shape.of(setSize);
    points = workspace.indices(limits.variables());
    lower = workspace.zeros(byVariable, Precision.F64);
    upper = workspace.zeros(byVariable, Precision.F64);
    target = workspace.zeros(byVariable, Precision.F64);
    beta = workspace.zeros(byVariable, Precision.F64);
    scores = workspace.zeros(byVariable, Precision.F64);
    members = workspace.indices(setSize);
    memberPoints = workspace.indices(setSize);
    places = workspace.indices(limits.variables());
    changes = workspace.zeros(byMember, Precision.F64);
    rowNumbers = workspace.zeros(byVariable, Precision.F64);
    cachedRows = workspace.zeros(byMember, Precision.F64);
    cachedChanges = workspace.zeros(byMember, precision);
    missingPoints = workspace.indices(setSize);
    missingChanges = workspace.zeros(byMember, precision);
    counts = workspace.indices(4);
    // Other solves may have planned with the same free memory, so caches are taken in turn.
    synchronized (launcher.pool().gpu()) {
      long spare = launcher.pool().gpu().spareBytes() / precision.bytes();
      cache = workspace.zeros(Shape.of((int) Math.min(limits.cachedValues(), spare)), precision);
    }
  }

  @Override
  public void begin(DualArrays dual) {
    size = dual.size();
    slots = dual.slots();
    groups = dual.groups();
    points.write(dual.points(), size);
    target.slice(0, size).write(dual.target());
    rowNumbers.fill(0);
    storedRows = 0;
    freeMembers = 0;
    round = 0;
    point =
        List.of(size, slots, dual.positives(), groups, points, lower, upper, target, beta, scores);
    write(dual);
  }

  @Override
  public void write(DualArrays dual) {
    widestBox =
        IntStream.range(0, size)
            .mapToDouble(i -> dual.upper()[i] - dual.lower()[i])
            .max()
            .orElse(0);
    lower.slice(0, size).write(dual.lower());
    upper.slice(0, size).write(dual.upper());
    beta.slice(0, size).write(dual.beta());
    scores.slice(0, slots).write(dual.scores());
  }

  @Override
  public void read(DualArrays dual) {
    beta.slice(0, size).read(dual.beta());
    scores.slice(0, slots).read(dual.scores());
  }

  @Override
  public Effort run(Round goal) {
    int wanted = Math.min(goal.setSize(), setSize);
    int kept = wanted < 4 * groups ? 0 : Math.min(freeMembers, wanted / 2);
    int strata = (wanted - kept) / (2 * groups);
    int count = kept + 2 * groups * strata;
    List<?> set = List.of(count, members, memberPoints, places);
    List<?> state = List.of(point, goal.firstBias(), goal.lastBias(), goal.violation(), set);
    f64.blocks(
        "SelectViolators",
        Launcher.ceilDiv((long) groups * strata, WARPS),
        state,
        kept,
        strata,
        round++,
        reading());
    gram.selectColumns(memberPoints.slice(0, count));
    gram.compute(memberPoints.slice(0, count), block);
    Launcher.Work none = new Launcher.Work(0, 0);
    launcher.blocks(
        "SolveWorkingSet",
        1,
        state,
        block,
        goal.tolerance(),
        SmoBlock.MIN_CURVATURE,
        goal.stepLimit(),
        changes,
        counts,
        none);
    double unit = Launcher.Coefficients.unitFor(Math.min(widestBox, goal.violation()));
    int capacity = Math.min(size, cache.length() / slots);
    launcher.blocks(
        "ListChanges",
        1,
        List.of(point, set, changes, unit),
        List.of(cache, capacity, storedRows, rowNumbers),
        List.of(cachedRows, cachedChanges, missingPoints, missingChanges, counts),
        none);
    int[] found = counts.toArray();
    int cached = found[1];
    int missing = found[2];
    freeMembers = found[3];
    // Cached rows go first, because storing new ones may overwrite them.
    Dense sums = scores.view(0, Shape.of(1, slots));
    CudaMatrices.accumulate(
        launcher,
        cached,
        address(cachedRows),
        new Launcher.Coefficients(address(cachedChanges), unit),
        sums);
    gram.selectColumns(points.slice(0, slots));
    FusedGram.Ring ring = new FusedGram.Ring(address(cache), capacity, storedRows);
    gram.multiply(
        missingPoints.slice(0, missing),
        new Launcher.Coefficients(address(missingChanges), unit),
        ring,
        sums);
    storedRows += Math.min(missing, capacity);
    return new Effort(found[0], cached + missing);
  }

  @Override
  public Sums sums() {
    double[] found = f64.reduce("DualSums", size, 7, 4, point, reading());
    return new Sums(
        found[0] / 2,
        found[1],
        (int) found[2],
        new Extremes(found[7], -found[8], found[3], (int) found[4]),
        new Extremes(found[9], -found[10], found[5], (int) found[6]));
  }

  @Override
  public double slack(double firstBias, double lastBias) {
    return f64.reduce("DualSlack", size, 1, 0, point, firstBias, lastBias, reading())[0];
  }

  private Launcher.Work reading() {
    return new Launcher.Work(0, (4.0 * size + slots) * Double.BYTES);
  }

  private long address(Dense array) {
    return DeviceStorage.address(array.storage(), array.offset(), launcher.pool().gpu());
  }
}
