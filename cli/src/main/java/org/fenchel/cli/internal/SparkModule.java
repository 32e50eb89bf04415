package org.fenchel.cli.internal;

import java.util.Iterator;
import java.util.ServiceLoader;

/** Finds what the Spark module offers in {@code META-INF/services}. */
public final class SparkModule {
  private SparkModule() {}

  /**
   * Returns its implementation of an interface.
   *
   * @throws IllegalArgumentException if the module is not on the class path
   */
  public static <T> T service(Class<T> type) {
    Iterator<T> found = ServiceLoader.load(type, type.getClassLoader()).iterator();
    if (!found.hasNext()) {
      throw new IllegalArgumentException(
          "--spark needs fenchel-spark on the class path. Run it with a checkout's ./fenchel or with spark-submit.");
    }
    return found.next();
  }
}
