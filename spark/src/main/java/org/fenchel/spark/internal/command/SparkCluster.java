package org.fenchel.spark.internal.command;

import java.io.IOException;
import java.util.OptionalInt;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.batch.Cluster;
import org.fenchel.cli.internal.batch.JobExecutor;
import org.fenchel.cli.internal.learn.ClusterTrainer;

/**
 * The way in for the command line. It touches no class of Spark's before the logging is settled.
 */
public final class SparkCluster implements Cluster, ClusterTrainer.Provider {
  private static final String LOGGING = "log4j2.configurationFile";

  @Override
  public JobExecutor connect(String master, OptionalInt atOnce, Console console)
      throws IOException {
    prepare();
    return SparkExecutor.connect(master, atOnce, console);
  }

  @Override
  public ClusterTrainer open(String master, Console console) {
    prepare();
    return new SparkTrainer(master, console);
  }

  /** Under spark-submit, Spark logs as its installation says. */
  private static void prepare() {
    if (SparkCluster.class.getClassLoader().getResource("org/apache/spark/SparkContext.class")
        == null) {
      throw new IllegalArgumentException(
          "--spark needs Apache Spark on the class path. Run it with ./fenchel or spark-submit.");
    }
    if (System.getProperty(LOGGING) == null && System.getProperty("SPARK_SUBMIT") == null) {
      System.setProperty(LOGGING, "classpath:org/fenchel/spark/internal/command/silent.properties");
    }
  }
}
