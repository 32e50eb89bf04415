package org.fenchel.spark.internal.rows;

import org.apache.spark.api.java.JavaRDD;

/** Where rows come from. */
public interface PartitionSource {
  /** Returns the rows, not yet computed. A partition with a fault ends in a block that has it. */
  JavaRDD<Block> blocks();

  /** Returns the message for a fault at a line or row of a partition, or at 0 for all of it. */
  String explain(int partition, long place, String cause);

  /** Returns the message for data without rows. */
  String empty();
}
