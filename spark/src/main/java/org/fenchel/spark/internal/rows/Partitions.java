package org.fenchel.spark.internal.rows;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Rows that are cached on the executors, and what the driver knows of them. */
public final class Partitions implements AutoCloseable {
  /** The most labels that are told apart. */
  public static final int MOST_CLASSES = 4096;

  private final JavaRDD<Block> blocks;
  private final RowSummary survey;

  private Partitions(JavaRDD<Block> blocks, RowSummary survey) {
    this.blocks = blocks;
    this.survey = survey;
  }

  /**
   * Reads and caches the rows.
   *
   * @throws IllegalArgumentException with the first fault in them, or if there are none
   */
  public static Partitions load(PartitionSource source) {
    JavaRDD<Block> blocks =
        source.blocks().setName("Fenchel's rows").persist(StorageLevel.MEMORY_AND_DISK());
    try {
      List<RowSummary> parts =
          blocks.mapPartitions(rows -> List.of(RowSummary.of(rows)).iterator()).collect();
      RowSummary all = new RowSummary();
      for (int p = 0; p < parts.size(); p++) {
        Fault fault = parts.get(p).fault;
        if (fault != null) {
          throw new IllegalArgumentException(source.explain(p, fault.place, fault.cause));
        }
        all.add(parts.get(p));
      }
      if (all.rows == 0) {
        throw new IllegalArgumentException(source.empty());
      }
      return new Partitions(blocks, all);
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      release(blocks);
      throw e;
    }
  }

  JavaRDD<Block> blocks() {
    return blocks;
  }

  public long rows() {
    return survey.rows;
  }

  /** Returns one more than the largest index of a feature. */
  public int width() {
    return survey.width;
  }

  /** Returns the index at which a model's features start: 0 if a row has that one, else 1. */
  public int firstIndex() {
    return survey.usesIndexZero ? 0 : 1;
  }

  /**
   * Returns the number of rows of each label, in the order of first appearance. Beyond {@link
   * #MOST_CLASSES} labels it is incomplete.
   */
  public Map<Double, Long> labels() {
    return Collections.unmodifiableMap(survey.labels);
  }

  private static void release(JavaRDD<Block> blocks) {
    if (!blocks.context().isStopped()) {
      blocks.unpersist(false);
    }
  }

  @Override
  public void close() {
    release(blocks);
  }
}
