package org.fenchel.svm.internal.dual;

import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalDouble;
import org.fenchel.data.internal.Classes;
import org.fenchel.data.internal.Ranges;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.Shape;
import org.fenchel.kernel.internal.Dense;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.MirroredMatrix;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Gram;
import org.jspecify.annotations.Nullable;

/**
 * Solves the pairs of a {@link PairBlock} of small classes, one at a time and in fixed memory.
 * Their kernel values come from one product in {@code f64}. So each pair is a single working set,
 * and its scores need no correction.
 */
public final class SmallPairs {
  private static final int CAPACITY = 2 * PairBlock.SMALL_CLASS;

  private final Classes classes;
  private final ExactScores exact;
  private final boolean convex;
  private final SvmDual dual = new SvmDual(CAPACITY);
  private final WorkingSetProblem problem;
  private final int[] everything = Ranges.of(0, CAPACITY);
  private final double[] scores = new double[CAPACITY];

  /** The pair's matrix, and views of it for each order. */
  private final double[] matrix = new double[CAPACITY * CAPACITY];

  private final Dense[] views = new Dense[CAPACITY + 1];

  /** The values between the groups, with a row for each point of the first. */
  private final MirroredMatrix cross;

  private int crossWidth;
  private final MirroredMatrix scratch;
  private final Indices chosen;

  /** The values within each class of the block. */
  private final double[] @Nullable [] own;

  /** Where each class of the first group begins among the rows, and −1 for the others. */
  private final int[] rowOf;

  private final int[] columnOf;
  private @Nullable PairBlock block;
  private SvmDual.Values values;
  private double allowance;

  /** Takes the number of groups of variables that the duals have. */
  public SmallPairs(Classes classes, ExactScores exact, int groups, boolean convex) {
    this.classes = classes;
    this.exact = exact;
    this.convex = convex;
    Workspace workspace = exact.workspace();
    problem = new WorkingSetProblem(CAPACITY, groups, convex, workspace.kernels());
    Arrays.setAll(views, order -> Dense.wrap(matrix, 0, Shape.of(order, order)));
    int side = PairBlock.GROUP_POINTS;
    cross = new MirroredMatrix(side, side, Precision.F64, workspace);
    scratch =
        new MirroredMatrix(PairBlock.SMALL_CLASS, PairBlock.SMALL_CLASS, Precision.F64, workspace);
    chosen = workspace.indices(2 * side);
    own = new double[classes.count()][];
    rowOf = new int[classes.count()];
    columnOf = new int[classes.count()];
    Arrays.fill(rowOf, -1);
    dual.reset(0, 0, groups);
    values = dual.evaluate();
  }

  /** Computes the kernel values of a block. */
  public void load(PairBlock next) {
    for (int c : block != null ? block.first : new int[0]) {
      rowOf[c] = -1;
    }
    block = next;
    int[] points = new int[2 * PairBlock.GROUP_POINTS];
    int height = list(next.first, rowOf, points, 0);
    int left = next.isDiagonal() ? 0 : height;
    crossWidth = list(next.second, columnOf, points, left);
    ExactKernel.Among among = exact.kernel().among(Arrays.copyOf(points, left + crossWidth));
    Indices all = chosen.write(among.rows(), left + crossWidth);
    compute(among.gram(), all.slice(0, height), all.slice(left, left + crossWidth), cross);
    for (int c : next.first) {
      computeOwn(c, among.gram(), all, rowOf[c]);
    }
    for (int c : next.second) {
      computeOwn(c, among.gram(), all, left + columnOf[c]);
    }
  }

  /** Lists a group's points from some place on, notes where each class begins, and counts them. */
  private int list(int[] group, int[] placeOf, int[] points, int from) {
    int count = 0;
    for (int c : group) {
      placeOf[c] = count;
      for (int k = 0; k < classes.size(c); k++) {
        points[from + count++] = classes.start(c) + k;
      }
    }
    return count;
  }

  private void computeOwn(int c, Gram gram, Indices all, int from) {
    if (own[c] == null) {
      int size = classes.size(c);
      Indices points = all.slice(from, from + size);
      compute(gram, points, points, scratch);
      own[c] = Arrays.copyOf(scratch.host.doubles(), size * size);
    }
  }

  private static void compute(Gram gram, Indices rows, Indices columns, MirroredMatrix out) {
    gram.selectColumns(columns);
    gram.compute(rows, out.device.view(0, Shape.of(rows.length(), columns.length())));
    out.download(out.device.rows());
  }

  /** Returns the dual in which to pose the next pair. */
  public SvmDual dual() {
    return dual;
  }

  /** Takes the pair that has been posed. */
  public void begin(ClassPair pair) {
    int size = pair.size();
    int positives = pair.positives();
    copyOwn(pair.positive(), 0, size);
    copyOwn(pair.negative(), positives, size);
    boolean upright = rowOf[pair.positive()] >= 0;
    int corner =
        upright
            ? rowOf[pair.positive()] * crossWidth + columnOf[pair.negative()]
            : rowOf[pair.negative()] * crossWidth + columnOf[pair.positive()];
    int down = upright ? crossWidth : 1;
    int across = upright ? 1 : crossWidth;
    double[] between = cross.host.doubles();
    for (int i = 0; i < positives; i++) {
      for (int j = positives; j < size; j++) {
        double value = between[corner + i * down + (j - positives) * across];
        matrix[i * size + j] = value;
        matrix[j * size + i] = value;
      }
    }
    problem.setKernel(views[size]);
    if (dual.groups() > 1) {
      updateScores();
    }
  }

  private void copyOwn(int c, int corner, int stride) {
    double[] square = Objects.requireNonNull(own[c]);
    int size = classes.size(c);
    for (int i = 0; i < size; i++) {
      System.arraycopy(square, i * size, matrix, (corner + i) * stride + corner, size);
    }
  }

  /** Works towards a violation, with a limited effort, and measures the point that it reaches. */
  public void improve(double violation) {
    problem.solve(dual, everything, violation);
    System.arraycopy(problem.beta, 0, dual.beta, 0, dual.size());
    updateScores();
    values = dual.evaluate();
    allowance = convex ? exact.allowance(dual, values, OptionalDouble.empty()) : 0;
  }

  private void updateScores() {
    int size = dual.size();
    for (int i = 0; i < size; i++) {
      double sum = 0;
      for (int j = 0; j < size; j++) {
        sum += matrix[i * size + j] * dual.beta[j];
      }
      scores[i] = sum;
    }
    dual.setScores(scores, size);
  }

  public double objective() {
    return values.primal();
  }

  /** Returns a lower bound, if the problem is convex. */
  public double bound() {
    return values.dual() - allowance;
  }

  public double violation() {
    return values.violation();
  }

  public double bias() {
    return values.bias();
  }

  /** Returns how far the margins of a ν form lie from the decision boundary. */
  public double margin() {
    return values.margin();
  }

  public double coefficient(int slot) {
    return dual.beta[slot];
  }

  /** Returns the decision value at a slot's point, without the bias. */
  public double score(int slot) {
    return scores[slot];
  }
}
