package org.fenchel.cli.internal.batch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.Drafts;
import org.jspecify.annotations.Nullable;

/** The files of this machine, named as on the command line. */
public final class LocalStorage implements JobStorage {
  private static final int MAX_LINKS = 40;
  private static final boolean UNIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

  /**
   * A copy can keep the size and the time of the last write, but not the time of the last change.
   */
  private static final String ATTRIBUTES =
      (UNIX ? "unix:ctime,ino," : "") + "size,lastModifiedTime,isRegularFile,isDirectory";

  private final LongTable swept = new LongTable();

  @Override
  public String identity(String name) {
    return resolve(Path.of(name)).toString();
  }

  /** Follows symbolic links, also those that lead to a file that is not there yet. */
  static Path resolve(Path name) {
    Path file = name.toAbsolutePath();
    try {
      for (int links = 0; links < MAX_LINKS && Files.isSymbolicLink(file); links++) {
        file = file.resolveSibling(Files.readSymbolicLink(file));
      }
      Path folder = file.getParent();
      return folder == null ? file : folder.toRealPath().resolve(file.getFileName()).normalize();
    } catch (IOException e) {
      // The job that uses this name will say what is wrong with it.
      return file.normalize();
    }
  }

  @Override
  public @Nullable String stamp(String name) throws IOException {
    return stamp(Path.of(name));
  }

  private static @Nullable String stamp(Path file) throws IOException {
    if (!Files.exists(file)) {
      return null;
    }
    Map<String, Object> attributes = Files.readAttributes(file, ATTRIBUTES);
    if (Objects.equals(attributes.get("isDirectory"), true)) {
      throw new InputException(file, "this is a folder, and a job takes files.");
    }
    if (!Objects.equals(attributes.get("isRegularFile"), true)) {
      throw new InputException(file, "this is a pipe or a device, and a job takes files.");
    }
    return attributes.get("size")
        + " "
        + nanos(attributes.get("lastModifiedTime"))
        + " "
        + nanos(attributes.get("ctime"))
        + " "
        + attributes.get("ino");
  }

  /**
   * Returns text that changes whenever the file does, or a symbolic link on the way to it, even if
   * the change is undone again.
   */
  static String history(Path file) throws IOException {
    StringBuilder history = new StringBuilder().append(stamp(file));
    Deque<Path> paths = new ArrayDeque<>(List.of(file.toAbsolutePath()));
    for (int left = MAX_LINKS; left > 0 && !paths.isEmpty(); left--) {
      for (Path part = paths.remove(); part != null; part = part.getParent()) {
        if (Files.isSymbolicLink(part)) {
          history.append(' ').append(lastChange(part, LinkOption.NOFOLLOW_LINKS));
          paths.add(part.resolveSibling(Files.readSymbolicLink(part)));
        }
      }
    }
    return history.toString();
  }

  static Instant lastChange(Path file, LinkOption... links) throws IOException {
    String time = UNIX ? "unix:ctime" : "lastModifiedTime";
    return ((FileTime) Files.getAttribute(file, time, links)).toInstant();
  }

  private static long nanos(@Nullable Object time) {
    return time instanceof FileTime known ? known.to(TimeUnit.NANOSECONDS) : 0;
  }

  @Override
  public InputStream open(String name) throws IOException {
    return Files.newInputStream(Path.of(name));
  }

  @Override
  public Path input(String name) throws InputException {
    Path file = Path.of(name);
    if (Files.exists(file) && !Files.isReadable(file)) {
      throw new InputException(file, "cannot read it: permission denied.");
    }
    return file;
  }

  @Override
  public Path output(String name) throws IOException {
    Path file = Path.of(name);
    if (isStandardStream(file)
        || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file))) {
      throw new InputException(file, "this is a pipe or a device, and a job takes files.");
    }
    return file;
  }

  /** These may be redirected to an ordinary file, which is then not the batch's to replace. */
  static boolean isStandardStream(Path file) {
    return file.startsWith("/dev/fd") || file.toString().startsWith("/dev/std");
  }

  @Override
  public void publish(String name, Path written) throws IOException {
    try (FileChannel file =
        FileChannel.open(written, UNIX ? StandardOpenOption.READ : StandardOpenOption.WRITE)) {
      file.force(true);
    }
    syncFolderOf(resolve(written));
  }

  /** Makes a file's name durable, where the system has a way. */
  static void syncFolderOf(Path file) {
    try (FileChannel folder = FileChannel.open(file.resolveSibling("."), StandardOpenOption.READ)) {
      folder.force(true);
    } catch (IOException e) {
      // Windows and some network file systems sync no folders. A name that is lost after all is
      // noticed by the next call, which checks every output.
    }
  }

  @Override
  public Lease lease(String name) {
    return () -> Path.of(name);
  }

  @Override
  public void sweep(String output, String batch) {
    Path folder = resolve(Path.of(output)).resolveSibling(".");
    if (swept.put(LongTable.key(batch + folder), 1) == LongTable.ABSENT) {
      try {
        Drafts.sweep(folder, batch);
      } catch (IOException e) {
        // A folder that cannot be listed is the concern of the job that writes there.
      }
    }
  }
}
