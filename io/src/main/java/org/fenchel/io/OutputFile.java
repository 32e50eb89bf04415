package org.fenchel.io;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Map;
import java.util.Objects;
import org.fenchel.io.internal.Drafts;
import org.fenchel.kernel.internal.DiskSpace;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole or not at all.
 *
 * <p>Bytes go to a hidden file beside the target, which {@link #commit} renames. Closing without a
 * commit removes it, and leaves an earlier file of that name as it was. A symbolic link is written
 * through. A device or pipe, such as {@code /dev/null}, cannot be replaced and is written directly.
 */
public final class OutputFile implements AutoCloseable {
  private static final int MAX_LINKS = 40;

  /**
   * These may be redirected to a file, which must be written where the shell says and not replaced.
   */
  private static final Map<String, FileDescriptor> STANDARD_STREAMS =
      Map.of("/dev/stdout", FileDescriptor.out, "/dev/stderr", FileDescriptor.err);

  private final Path name;
  private final Path target;
  private final @Nullable Path draft;
  private final OutputStream stream;

  private OutputFile(Path name, Path target, @Nullable Path draft, OutputStream stream) {
    this.name = name;
    this.target = target;
    this.draft = draft;
    this.stream = new BufferedOutputStream(stream, 1 << 16);
  }

  /**
   * Starts a file, so that a place that cannot be written is found out before any long work.
   *
   * @throws InputException if nothing can be written there
   */
  public static OutputFile create(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(file, "this is a folder. Name a file to write.");
    }
    FileDescriptor standard = STANDARD_STREAMS.get(file.toString());
    if (standard != null) {
      return new OutputFile(file, file, null, new LeftOpen(standard));
    }
    try {
      if (file.startsWith("/dev/fd") || (exists(file) && !Files.isRegularFile(file))) {
        return new OutputFile(
            file, file, null, Files.newOutputStream(file, StandardOpenOption.APPEND));
      }
      Path target = followLinks(file);
      if (!Files.isDirectory(target.resolveSibling("."))) {
        throw new InputException(file, "cannot write here, because the folder does not exist.");
      }
      if (Files.exists(target) && !Files.isWritable(target)) {
        throw new AccessDeniedException(file.toString());
      }
      Path draft = Drafts.beside(target);
      return new OutputFile(
          file, target, draft, Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW));
    } catch (AccessDeniedException e) {
      throw new InputException(file, "cannot write here: permission denied.");
    } catch (FileSystemException e) {
      throw new InputException(
          file,
          "cannot write here: " + Objects.toString(e.getReason(), "not a place for files") + ".");
    }
  }

  /** Unlike {@link Files#exists}, it lets a name that is too long fail now. */
  private static boolean exists(Path file) throws IOException {
    try {
      Files.getLastModifiedTime(file);
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static Path followLinks(Path file) throws IOException {
    Path target = file.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(target); links++) {
      if (links == MAX_LINKS) {
        throw new InputException(file, "the symbolic links form a loop.");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    return target;
  }

  /** Returns the file's name as it was given. */
  public Path path() {
    return name;
  }

  /** Returns the buffered stream of the file's bytes. */
  public OutputStream stream() {
    return stream;
  }

  /**
   * Checks that the disk has room for a file of this size, beside any that it will replace. A
   * device or pipe always has.
   *
   * @throws InputException with the bytes needed and free, if it has not
   */
  public void checkRoom(long bytes) throws InputException {
    Path folder = draft == null ? null : draft.getParent();
    if (folder != null) {
      try {
        DiskSpace.require(folder, bytes);
      } catch (IOException e) {
        throw new InputException(name, "cannot write here. " + e.getMessage());
      }
    }
  }

  /** Puts the file in place, with the permissions of the one it replaces. */
  public void commit() throws IOException {
    stream.close();
    if (draft != null) {
      PosixFileAttributeView earlier =
          Files.getFileAttributeView(target, PosixFileAttributeView.class);
      if (earlier != null && Files.exists(target)) {
        Files.setPosixFilePermissions(draft, earlier.readAttributes().permissions());
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Discards the file unless it was committed. */
  @Override
  public void close() throws IOException {
    try {
      stream.close();
    } finally {
      if (draft != null) {
        Files.deleteIfExists(draft);
      }
    }
  }

  private static final class LeftOpen extends FileOutputStream {
    LeftOpen(FileDescriptor descriptor) {
      super(descriptor);
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }
}
