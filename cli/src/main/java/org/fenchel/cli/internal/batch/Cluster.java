package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.util.OptionalInt;
import org.fenchel.cli.internal.Console;

/** Other machines to run jobs on. The Spark module lists one in {@code META-INF/services}. */
public interface Cluster {
  /**
   * Connects to a cluster.
   *
   * @param atOnce the most jobs that may run at a time, if the user set a limit
   */
  JobExecutor connect(String master, OptionalInt atOnce, Console console) throws IOException;
}
