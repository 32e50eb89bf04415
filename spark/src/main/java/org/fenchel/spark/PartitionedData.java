package org.fenchel.spark;

import java.io.IOException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.fenchel.spark.internal.rows.FrameSource;
import org.fenchel.spark.internal.rows.Partitions;
import org.fenchel.spark.internal.rows.TextFiles;

/**
 * Labelled rows, cached on Spark's executors as Fenchel's own matrices until it is closed. They
 * serve any number of solves. What does not fit in memory goes to the executors' disks, and Spark
 * computes a lost partition again, so the source must not change meanwhile.
 */
public final class PartitionedData implements AutoCloseable {
  final Partitions partitions;

  private PartitionedData(Partitions partitions) {
    this.partitions = partitions;
  }

  /**
   * Caches two columns of a data set, in its partitions.
   *
   * @param features a column of {@code spark.ml} vectors or of arrays of numbers. Element 0 is the
   *     feature with index 1, as when Spark reads LIBSVM text
   * @param label a column of numbers or booleans
   * @throws IllegalArgumentException if a column is missing or of another type, a value is null or
   *     not finite, or there are no rows
   */
  public static PartitionedData of(Dataset<?> data, String features, String label) {
    return new PartitionedData(Partitions.load(new FrameSource(data, features, label)));
  }

  /**
   * Reads LIBSVM text whose labels are numbers. A gzipped file makes one partition.
   *
   * @param path a file, a folder of files or a pattern, on any of Hadoop's file systems
   * @throws IllegalArgumentException if there is no such file, or with the file, line and cause of
   *     the first fault in the text
   */
  public static PartitionedData libsvm(JavaSparkContext spark, String path) throws IOException {
    return new PartitionedData(Partitions.load(new TextFiles(spark, path)));
  }

  /** Returns the number of rows. */
  public long rows() {
    return partitions.rows();
  }

  /** Frees the executors' memory. */
  @Override
  public void close() {
    partitions.close();
  }
}
