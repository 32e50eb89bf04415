package org.fenchel.spark.internal.command;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.fenchel.cli.internal.batch.JobStorage;

/**
 * The results file of a batch on a file system that may not be able to append. New lines go to
 * numbered files in a folder beside it, which are read after it, and are folded into it in the end.
 * Reading a line twice does no harm, since a job's last line counts.
 */
final class RemoteResults implements JobStorage.Lease {
  private static final String SUFFIX = ".jsonl";
  private static final String MARK = "results";

  private final RemoteFile results;
  private final FileSystem system;
  private final org.apache.hadoop.fs.Path folder;
  private final RemoteLock lock;
  private final Path copy;
  private final TreeMap<Long, RemoteFile> parts = new TreeMap<>();

  private RemoteResults(
      RemoteFile results, org.apache.hadoop.fs.Path folder, RemoteLock lock, Path copy) {
    this.results = results;
    this.system = results.system();
    this.folder = folder;
    this.lock = lock;
    this.copy = copy;
  }

  /**
   * Locks the results, and copies what there is of them to a local file.
   *
   * @throws IllegalArgumentException if another batch has them, or they cannot be written
   */
  static RemoteResults take(RemoteFile results, Path copy, Duration beat) throws IOException {
    results.checkWritable(MARK);
    org.apache.hadoop.fs.Path folder = results.path().suffix(".parts");
    RemoteLock lock =
        RemoteLock.take(results.system(), folder, beat)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        results.name() + ": another batch is writing to it."));
    RemoteResults lease = new RemoteResults(results, folder, lock, copy);
    try {
      lease.download();
      return lease;
    } catch (IOException | RuntimeException e) {
      lease.close();
      throw e;
    }
  }

  private void download() throws IOException {
    results.sweep(MARK);
    part(0).sweep(MARK);
    for (FileStatus entry : system.listStatus(folder)) {
      String name = entry.getPath().getName();
      if (name.matches("\\d{1,18}" + Pattern.quote(SUFFIX))) {
        parts.put(Long.parseLong(name.replace(SUFFIX, "")), results.at(entry.getPath()));
      }
    }
    List<RemoteFile> files = new ArrayList<>(parts.values());
    if (results.stamp() != null) {
      files.add(0, results);
    }
    try (OutputStream out = Files.newOutputStream(copy)) {
      byte[] buffer = new byte[1 << 16];
      boolean torn = false;
      for (RemoteFile file : files) {
        if (torn) {
          out.write('\n');
          torn = false;
        }
        try (InputStream in = file.open()) {
          for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
            out.write(buffer, 0, count);
            torn = buffer[count - 1] != '\n';
          }
        }
      }
    }
  }

  private RemoteFile part(long number) {
    return results.at(
        new org.apache.hadoop.fs.Path(folder, String.format(Locale.ROOT, "%08d", number) + SUFFIX));
  }

  @Override
  public Path file() {
    return copy;
  }

  @Override
  public void appended(byte[] lines) throws IOException {
    add(new ByteArrayInputStream(lines));
  }

  private void add(InputStream lines) throws IOException {
    lock.check();
    long number = parts.isEmpty() ? 1 : parts.lastKey() + 1;
    part(number).replace(lines, MARK);
    parts.put(number, part(number));
  }

  /** A rename may delete the old file first, so meanwhile the last part holds everything. */
  @Override
  public void rewritten() throws IOException {
    try (InputStream all = Files.newInputStream(copy)) {
      add(all);
    }
    try (InputStream all = Files.newInputStream(copy)) {
      results.replace(all, MARK);
    }
    for (RemoteFile part : parts.values()) {
      system.delete(part.path(), false);
    }
    parts.clear();
  }

  @Override
  public void close() throws IOException {
    lock.close();
    if (system.exists(folder) && system.listStatus(folder).length == 0) {
      system.delete(folder, false);
    }
  }
}
