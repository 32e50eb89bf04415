package org.fenchel.spark.internal.rows;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** LIBSVM text on any of Hadoop's file systems: a file, the files of a folder, or a pattern's. */
public final class TextFiles implements PartitionSource {
  private static final long LARGEST_SPLIT = 1 << 27;
  private static final long SMALLEST_SPLIT = 1 << 12;

  private final JavaSparkContext spark;
  private final String name;
  private final List<TextSplit> splits = new ArrayList<>();
  private final Broadcast<SerializableConfiguration> hadoop;

  /**
   * Cuts the files so that every core gets the same number of partitions.
   *
   * @throws IllegalArgumentException if there is no such file, or no such file system
   */
  public TextFiles(JavaSparkContext spark, String name) throws IOException {
    this.spark = spark;
    this.name = name;
    Configuration configuration = spark.hadoopConfiguration();
    Path path = FileSystems.parse(name);
    FileSystem system = FileSystems.of(path, configuration);
    List<FileStatus> files = list(name, system, path);
    long total = files.stream().mapToLong(FileStatus::getLen).sum();
    long cores = spark.defaultParallelism();
    long count = cores * Math.max(1, ceiling(total, cores * LARGEST_SPLIT));
    long size = Math.max(SMALLEST_SPLIT, ceiling(total, count));
    for (FileStatus file : files) {
      String shown =
          file.getPath().equals(system.makeQualified(path))
              ? name
              : FileSystems.show(file.getPath());
      long length = file.getLen();
      long pieces = length > size && canBeCut(system, file) ? ceiling(length, size) : 1;
      long step = ceiling(length, pieces);
      for (long p = 0; p < pieces; p++) {
        long to = pieces == 1 ? Long.MAX_VALUE : Math.min(length, (p + 1) * step);
        splits.add(new TextSplit(file.getPath().toUri(), shown, p * step, to));
      }
    }
    hadoop = spark.broadcast(new SerializableConfiguration(configuration));
  }

  private static long ceiling(long a, long b) {
    return (a + b - 1) / b;
  }

  /**
   * Returns the files that would be read for a name, without Spark.
   *
   * @throws IllegalArgumentException if there is no such file, or no such file system
   */
  public static List<FileStatus> list(String name, Configuration hadoop) throws IOException {
    Path path = FileSystems.parse(name);
    return list(name, FileSystems.of(path, hadoop), path);
  }

  /** A name is a pattern only if no file has it. Hadoop's hidden files start with a dot or "_". */
  private static List<FileStatus> list(String name, FileSystem system, Path path)
      throws IOException {
    FileStatus[] named;
    try {
      named = new FileStatus[] {system.getFileStatus(path)};
      if (named[0].isFile()) {
        return List.of(named);
      }
    } catch (FileNotFoundException e) {
      named = system.globStatus(path, TextFiles::isShown);
    }
    if (named == null || named.length == 0) {
      throw new IllegalArgumentException(name + ": no such file.");
    }
    List<FileStatus> files = new ArrayList<>();
    Deque<FileStatus> pending = new ArrayDeque<>(List.of(named));
    while (!pending.isEmpty()) {
      FileStatus entry = pending.remove();
      if (entry.isDirectory()) {
        pending.addAll(List.of(system.listStatus(entry.getPath(), TextFiles::isShown)));
      } else {
        files.add(entry);
      }
    }
    if (files.isEmpty()) {
      throw new IllegalArgumentException(empty(name));
    }
    files.sort(Comparator.comparing(file -> file.getPath().toString()));
    return files;
  }

  private static boolean isShown(Path path) {
    return !path.getName().startsWith(".") && !path.getName().startsWith("_");
  }

  /** Gzip and UTF-16 can only be read from their start. */
  private static boolean canBeCut(FileSystem system, FileStatus file) throws IOException {
    try (InputStream in = system.open(file.getPath())) {
      int first = in.read();
      int second = in.read();
      return first != 0x1f && first < 0xfe && first != 0 && second != 0;
    }
  }

  @Override
  public JavaRDD<Block> blocks() {
    Broadcast<SerializableConfiguration> sent = hadoop;
    return spark
        .parallelize(splits, splits.size())
        .flatMap(split -> new TextBlocks(split, sent.value().value()));
  }

  /** The lines before a split are counted only now, when one has to be named. */
  @Override
  public String explain(int partition, long line, String cause) {
    TextSplit split = splits.get(partition);
    if (line == 0) {
      return split.name() + ": " + cause;
    }
    List<TextSplit> earlier = new ArrayList<>(splits.subList(0, partition));
    earlier.removeIf(other -> !other.file().equals(split.file()));
    Broadcast<SerializableConfiguration> sent = hadoop;
    long before =
        spark
            .parallelize(earlier, Math.max(1, earlier.size()))
            .map(other -> other.countLines(sent.value().value()))
            .fold(0L, Long::sum);
    String hint =
        cause.contains("label") ? " On Spark, data is LIBSVM text with numbers as labels." : "";
    return split.name() + ", line " + (before + line) + ": " + cause + hint;
  }

  @Override
  public String empty() {
    return empty(name);
  }

  private static String empty(String name) {
    return name + ": there are no points in it.";
  }
}
