package org.fenchel.spark.internal.command;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.fenchel.cli.internal.batch.JobStorage;
import org.fenchel.cli.internal.batch.LocalStorage;
import org.fenchel.spark.internal.rows.FileSystems;
import org.jspecify.annotations.Nullable;

/**
 * Files on any of Hadoop's file systems. Local ones are used in place, and the others through
 * copies, which go when it is closed. A name without a scheme is on Hadoop's default file system.
 */
final class HadoopStorage implements JobStorage, AutoCloseable {
  private final LocalStorage disk = new LocalStorage();
  private final Configuration hadoop;
  private final Path folder;
  private final String mark;
  private final boolean repeats;
  private final Set<String> swept = new HashSet<>();
  private @Nullable Path copies;
  private int count;

  /**
   * Opens nothing yet.
   *
   * @param folder where relative local names start
   * @param mark what the drafts of outputs are known by
   * @param repeats whether a process that died may have left drafts with this mark
   */
  HadoopStorage(Configuration hadoop, Path folder, String mark, boolean repeats) {
    this.hadoop = hadoop;
    this.folder = folder;
    this.mark = mark;
    this.repeats = repeats;
  }

  /** Returns the file of this machine that a name means, if it means one. */
  Optional<Path> local(String name) {
    if (FileSystems.hasScheme(name)) {
      java.net.URI uri = FileSystems.parse(name).toUri();
      return uri.getScheme().equals("file")
          ? Optional.of(Path.of(uri.getPath()))
          : Optional.empty();
    }
    if (!"file".equals(FileSystem.getDefaultUri(hadoop).getScheme())) {
      return Optional.empty();
    }
    // Where the name needs no help, messages keep it as it was typed.
    boolean here = folder.equals(Path.of("").toAbsolutePath());
    return Optional.of(here ? Path.of(name) : folder.resolve(name));
  }

  private RemoteFile remote(String name) throws IOException {
    return RemoteFile.of(name, hadoop);
  }

  /** A name that means nothing is the concern of the job that uses it. */
  @Override
  public String identity(String name) throws IOException {
    try {
      Optional<Path> local = local(name);
      return local.isPresent()
          ? disk.identity(local.get().toString())
          : remote(name).path().toString();
    } catch (IllegalArgumentException e) {
      return name;
    }
  }

  @Override
  public @Nullable String stamp(String name) throws IOException {
    Optional<Path> local = local(name);
    return local.isPresent() ? disk.stamp(local.get().toString()) : remote(name).stamp();
  }

  @Override
  public InputStream open(String name) throws IOException {
    Optional<Path> local = local(name);
    return local.isPresent() ? disk.open(local.get().toString()) : remote(name).open();
  }

  @Override
  public Path input(String name) throws IOException {
    Optional<Path> local = local(name);
    if (local.isPresent()) {
      return disk.input(local.get().toString());
    }
    RemoteFile file = remote(name);
    Path copy = copyOf(file);
    try (InputStream in = file.open()) {
      Files.copy(in, copy);
    }
    return copy;
  }

  @Override
  public Path output(String name) throws IOException {
    if (repeats) {
      sweep(name, mark);
    }
    Optional<Path> local = local(name);
    if (local.isPresent()) {
      return disk.output(local.get().toString());
    }
    RemoteFile file = remote(name);
    file.checkWritable(mark);
    return copyOf(file);
  }

  @Override
  public void publish(String name, Path written) throws IOException {
    if (local(name).isPresent()) {
      disk.publish(name, written);
      return;
    }
    try (InputStream in = Files.newInputStream(written)) {
      remote(name).replace(in, mark);
    }
  }

  @Override
  public Lease lease(String name) throws IOException {
    Optional<Path> local = local(name);
    if (local.isPresent()) {
      return disk.lease(local.get().toString());
    }
    RemoteFile file = remote(name);
    return RemoteResults.take(file, copyOf(file), RemoteLock.USUAL_BEAT);
  }

  @Override
  public void sweep(String output, String batch) {
    try {
      Optional<Path> local = local(output);
      if (local.isPresent()) {
        disk.sweep(local.get().toString(), batch);
      } else if (swept.add(batch + remote(output).path().getParent())) {
        remote(output).sweep(batch);
      }
    } catch (IOException | IllegalArgumentException e) {
      // A folder that cannot be listed is the concern of the job that writes there.
    }
  }

  /** Returns a fresh place for a local file of the same name. */
  private Path copyOf(RemoteFile file) throws IOException {
    if (copies == null) {
      copies = Files.createTempDirectory("fenchel-copies-");
    }
    return Files.createDirectory(copies.resolve(Integer.toString(count++)))
        .resolve(file.path().getName());
  }

  @Override
  public void close() throws IOException {
    if (copies != null) {
      try (Stream<Path> files = Files.walk(copies)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }
}
