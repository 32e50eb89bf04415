package org.fenchel.svm.internal.decision;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.fenchel.data.internal.Ranges;
import org.fenchel.data.internal.RowCursor;
import org.fenchel.kernel.Precision;
import org.fenchel.kernel.internal.Indices;
import org.fenchel.kernel.internal.Workspace;
import org.fenchel.kernel.internal.gram.Points;
import org.fenchel.svm.Samples;
import org.fenchel.svm.internal.kernel.FeatureSpace;
import org.fenchel.svm.internal.kernel.PointBatch;
import org.fenchel.svm.internal.kernel.SinglePoint;
import org.jspecify.annotations.Nullable;

/** A model's support vectors on a back end, with the scratch space of one caller at a time. */
public final class PlacedModel implements AutoCloseable {
  private final FeatureSpace space;
  private final Samples supportVectors;
  private final DecisionFunctions functions;
  private final Workspace workspace;
  private final ClassSums classSums;
  private final KernelRowSums rowSums;
  private final RowCursor cursor = new RowCursor();
  private final Map<Precision, PointBatch> batches = new EnumMap<>(Precision.class);
  private final Map<Precision, SinglePoint> singles = new EnumMap<>(Precision.class);
  private @Nullable Indices vectors;

  /** Takes over a workspace. The vectors are laid out when they are first needed. */
  public PlacedModel(
      FeatureSpace space,
      Samples supportVectors,
      DecisionFunctions functions,
      Workspace workspace) {
    this.space = space;
    this.supportVectors = supportVectors;
    this.functions = functions;
    this.workspace = workspace;
    classSums = new ClassSums(functions);
    rowSums = new KernelRowSums(functions);
  }

  public Workspace workspace() {
    return workspace;
  }

  /** Decides a batch of the samples from some point on, and returns the point after it. */
  public int decideBatch(
      Samples samples, int first, Precision precision, PointDecisions.Sink sink) {
    boolean byRows = KernelRowSums.suits(functions);
    PointBatch batch = batches.get(precision);
    if (batch == null) {
      Points points = place(precision, workspace);
      batch =
          byRows
              ? PointBatch.asRows(space, points, workspace)
              : PointBatch.asColumns(space, points, workspace);
      batches.put(precision, batch);
    }
    int count =
        Math.min(functions.batchSize(space.denseWidth(), workspace), samples.count() - first);
    PointBatch.Loaded loaded = batch.load(samples, Ranges.of(first, count));
    PointDecisions.Sink shifted = (point, decisions) -> sink.accept(first + point, decisions);
    if (byRows) {
      rowSums.decide(loaded.gram(), loaded.batch(), precision, workspace, shifted);
    } else {
      vectors = vectors != null ? vectors : workspace.place(Ranges.of(0, functions.vectors()));
      classSums.decide(loaded.gram(), vectors, count, workspace, shifted);
    }
    return first + count;
  }

  /** Decides one point on the calling thread, in the precision that suits its squared norm. */
  public PointDecisions decide(double[] point, DoubleFunction<Precision> precisionFor) {
    int length = cursor.moveTo(point);
    double squaredNorm = space.squaredNorm(cursor, length);
    if (!Double.isFinite(squaredNorm)) {
      throw FeatureSpace.notFinite("The point");
    }
    Precision precision = precisionFor.apply(squaredNorm);
    SinglePoint single = singles.get(precision);
    if (single == null) {
      Workspace host = workspace.forOneTask();
      single = new SinglePoint(space, place(precision, host), host);
      singles.put(precision, single);
    }
    return rowSums.load(single.kernelRow(cursor, length), 0);
  }

  private Points place(Precision precision, Workspace target) {
    return space.place(supportVectors, Ranges.of(0, supportVectors.count()), precision, target);
  }

  @Override
  public void close() {
    batches.values().forEach(PointBatch::close);
    workspace.close();
  }
}
