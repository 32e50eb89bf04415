package org.fenchel.spark.internal.command;

import java.security.CodeSource;
import java.util.List;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.util.Utils;
import org.fenchel.cli.internal.Console;
import org.fenchel.cli.internal.learn.ClusterException;
import org.fenchel.io.internal.Quoted;
import org.jspecify.annotations.Nullable;

/** A command's own Spark application. Properties that the user has set win over its defaults. */
final class Connection implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final long PATIENCE_MILLIS = 30_000;

  private static final Pattern IN_PROCESS =
      Pattern.compile("local(\\[([1-9]\\d{0,4}|\\*)(\\s*,\\s*\\d{1,5})?])?");
  private static final Pattern ELSEWHERE =
      Pattern.compile("yarn|(?!local)\\w+://.+|local-cluster\\[.+]");
  private static final Pattern ON_LOOPBACK =
      Pattern.compile("spark://(127\\.0\\.0\\.1|localhost):\\d+");

  private final String master;
  private final Console console;
  private final SparkConf conf;
  private final Timer watch = new Timer("fenchel-executors", true);
  private @Nullable JavaSparkContext spark;

  /** Settles the properties, and starts nothing yet. */
  Connection(String master, String name, Console console) {
    boolean inProcess = IN_PROCESS.matcher(master).matches();
    if (!inProcess && !ELSEWHERE.matcher(master).matches()) {
      throw new IllegalArgumentException(
          "--spark takes a master such as local[4], spark://HOST:PORT or yarn, not "
              + Quoted.of(master)
              + ".");
    }
    this.master = master;
    this.console = console;
    boolean loopback = inProcess || ON_LOOPBACK.matcher(master).matches();
    if (loopback) {
      // Spark would else look for a name by which other machines reach this one.
      Utils.setCustomHostname(LOOPBACK);
    }
    conf = new SparkConf().setMaster(master).setIfMissing("spark.app.name", name);
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    if (loopback) {
      conf.setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK);
    }
    if (loopback || !conf.contains("spark.submit.deployMode")) {
      conf.setIfMissing("spark.ui.enabled", "false");
    }
    if (inProcess) {
      // A task that runs out of memory would else end this process without a word.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    } else if (conf.get("spark.jars", "").isEmpty()) {
      ownJar().ifPresent(jar -> conf.set("spark.jars", jar));
    }
  }

  private static Optional<String> ownJar() {
    CodeSource source = Connection.class.getProtectionDomain().getCodeSource();
    String location = source == null ? "" : source.getLocation().toString();
    return location.endsWith(".jar") ? Optional.of(location) : Optional.empty();
  }

  /** Returns the properties, which may be changed until the application starts. */
  SparkConf conf() {
    return conf;
  }

  Configuration hadoop() {
    return SparkHadoopUtil.get().newConfiguration(conf);
  }

  /** Starts the application, unless it has started. */
  JavaSparkContext start() throws ClusterException {
    if (spark != null) {
      return spark;
    }
    watch.schedule(
        new TimerTask() {
          @Override
          public void run() {
            warnIfIdle();
          }
        },
        PATIENCE_MILLIS);
    try {
      JavaSparkContext started = new JavaSparkContext(conf);
      synchronized (this) {
        spark = started;
      }
      if (started.sc().isStopped()) {
        throw new SparkException("the master does not answer");
      }
      return started;
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      throw new ClusterException("cannot start Spark on " + master + ": " + summary(e), e);
    }
  }

  /** Spark waits for good, and says so only in its log. */
  private synchronized void warnIfIdle() {
    SparkContext context = spark == null ? null : spark.sc();
    if (context == null
        || (!context.isStopped() && !context.isLocal() && context.getExecutorIds().isEmpty())) {
      String lack =
          context == null ? "an answer" : "an executor, with the cores and memory asked for,";
      console.warn(List.of("still waiting for " + lack + " from " + master + "."));
    }
  }

  /** Returns the cause of a failure in one line, where Spark would give a stack trace. */
  static String summary(Throwable failure) {
    Throwable root = failure;
    for (int depth = 0; depth < 32 && root.getCause() != null; depth++) {
      root = root.getCause();
    }
    if (root instanceof OutOfMemoryError) {
      return "out of memory. Raise spark.executor.memory, or on local[N] JAVA_OPTS=-Xmx<size>.";
    }
    if (String.valueOf(root.getMessage()).contains("stopped SparkContext")) {
      return "the master does not answer, or has ended the application.";
    }
    String text =
        root instanceof SparkException ? String.valueOf(root.getMessage()) : root.toString();
    String line = text.lines().findFirst().orElse("").strip();
    return line.endsWith(".") ? line : line + ".";
  }

  @Override
  public void close() {
    watch.cancel();
    if (spark != null) {
      spark.stop();
    }
  }
}
