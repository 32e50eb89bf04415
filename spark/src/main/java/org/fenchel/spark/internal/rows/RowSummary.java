package org.fenchel.spark.internal.rows;

import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one look at the rows of a partition finds, or at those of all. */
final class RowSummary implements Serializable {
  private static final long serialVersionUID = 1;

  /** The rows of each label in the order of first appearance, until there are too many labels. */
  final Map<Double, Long> labels = new LinkedHashMap<>();

  long rows;
  int width = 1;
  boolean usesIndexZero;
  @Nullable Fault fault;

  static RowSummary of(Iterator<Block> blocks) {
    RowSummary survey = new RowSummary();
    while (blocks.hasNext()) {
      Block block = blocks.next();
      survey.rows += block.rows();
      survey.width = Math.max(survey.width, block.width());
      survey.usesIndexZero |= block.usesIndexZero();
      survey.fault = block.fault();
      for (double label : block.labels()) {
        survey.count(label, 1);
      }
    }
    return survey;
  }

  /** Takes in the next partition. */
  void add(RowSummary next) {
    rows += next.rows;
    width = Math.max(width, next.width);
    usesIndexZero |= next.usesIndexZero;
    next.labels.forEach(this::count);
  }

  private void count(double label, long times) {
    if (labels.size() <= Partitions.MOST_CLASSES) {
      // Adding zero makes one label of 0 and −0.
      labels.merge(label + 0.0, times, Long::sum);
    }
  }
}
