package org.fenchel.io.image.internal;

import java.io.Closeable;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.fenchel.io.InputException;
import org.fenchel.kernel.internal.DiskSpace;
import org.fenchel.kernel.internal.Heap;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of an input of any length, read at any position. They are in a file or in an array.
 *
 * <p>A file is not read through a channel, which the interrupt that cancels a solve would close.
 */
public final class FileBytes implements Closeable {
  private static final int WINDOW = 1 << 16;
  private static final int LEAST_READ = 1 << 9;

  /** A gap between reads up to this size costs less to read than to skip. */
  private static final int GAP = 1 << 12;

  /** A longer stream goes to a temporary file. */
  private static final int MOST_HELD = (int) Math.min(32 << 20, Heap.size() / 8);

  private final Path file;
  private final @Nullable RandomAccessFile disk;
  private final long length;
  private final byte[] window;
  private @Nullable File temporary;
  private long windowStart;
  private long windowEnd;
  private long lastEnd = Long.MIN_VALUE;

  private FileBytes(Path file, @Nullable RandomAccessFile disk, long length, byte[] window) {
    this.file = file;
    this.disk = disk;
    this.length = length;
    this.window = window;
  }

  /** Opens a regular file. */
  public static FileBytes open(Path file) throws IOException {
    long length = Files.size(file);
    byte[] window = new byte[(int) Math.min(WINDOW, length)];
    return new FileBytes(file, new RandomAccessFile(file.toFile(), "r"), length, window);
  }

  /** Shares a part of an array, which came from {@code file}. */
  public static FileBytes wrap(Path file, byte[] bytes, int offset, int length) {
    FileBytes wrapped = new FileBytes(file, null, length, bytes);
    wrapped.windowStart = -offset;
    wrapped.windowEnd = length;
    return wrapped;
  }

  /**
   * Takes the rest of a stream that cannot seek, into memory or a temporary file.
   *
   * @param expected its length, after which one more byte is taken if there is one, or −1
   */
  public static FileBytes drain(Path file, InputStream in, long expected) throws IOException {
    if (expected >= 0 && expected < MOST_HELD) {
      byte[] bytes = new byte[(int) expected + 1];
      return wrap(file, bytes, 0, in.readNBytes(bytes, 0, bytes.length));
    }
    byte[] start = in.readNBytes(expected < 0 ? MOST_HELD : WINDOW);
    if (start.length < (expected < 0 ? MOST_HELD : WINDOW)) {
      return wrap(file, start, 0, start.length);
    }
    File copy = Files.createTempFile("fenchel-", ".unpacked").toFile();
    RandomAccessFile disk = new RandomAccessFile(copy, "rw");
    // Where an open file can be deleted, not even a killed process leaves it behind.
    boolean deleted = copy.delete();
    try {
      byte[] window = new byte[WINDOW];
      long length = spill(file, in, expected, start, window, disk);
      FileBytes bytes = new FileBytes(file, disk, length, window);
      bytes.temporary = deleted ? null : copy;
      return bytes;
    } catch (IOException | RuntimeException e) {
      disk.close();
      Files.deleteIfExists(copy.toPath());
      throw e;
    }
  }

  private static long spill(
      Path file, InputStream in, long expected, byte[] start, byte[] buffer, RandomAccessFile disk)
      throws IOException {
    long checked = requireRoom(file, Math.max(expected + 1, start.length));
    disk.write(start);
    long length = start.length;
    int count = 1;
    while (count > 0) {
      long wanted = expected < 0 ? buffer.length : Math.min(buffer.length, expected + 1 - length);
      count = in.readNBytes(buffer, 0, (int) wanted);
      if (length + count > checked) {
        checked = length + requireRoom(file, MOST_HELD);
      }
      disk.write(buffer, 0, count);
      length += count;
    }
    return length;
  }

  private static long requireRoom(Path file, long bytes) throws InputException {
    try {
      DiskSpace.require(Path.of(System.getProperty("java.io.tmpdir")), bytes);
      return bytes;
    } catch (IOException e) {
      throw new InputException(
          file,
          "it has to be copied to a temporary file, because gzip data and pipes cannot seek. "
              + e.getMessage()
              + " Save it as a plain file, or name another folder with java -Djava.io.tmpdir.");
    }
  }

  public long length() {
    return length;
  }

  /** Returns the size of the array or of the buffer. */
  public long heldBytes() {
    return window.length;
  }

  /** Copies bytes that are known to lie inside the input. */
  public void read(long at, byte[] target, int offset, int count) throws InputException {
    Objects.checkFromIndexSize(at, count, length);
    if (at < windowStart || at + count > windowEnd) {
      boolean onward = at >= lastEnd && at <= lastEnd + GAP;
      if (count >= (onward ? window.length : LEAST_READ)) {
        fetch(at, target, offset, count);
        lastEnd = at + count;
        return;
      }
      int size = (int) Math.min(onward ? window.length : LEAST_READ, length - at);
      windowEnd = windowStart;
      fetch(at, window, 0, size);
      windowStart = at;
      windowEnd = at + size;
    }
    System.arraycopy(window, (int) (at - windowStart), target, offset, count);
    lastEnd = at + count;
  }

  private void fetch(long at, byte[] target, int offset, int count) throws InputException {
    RandomAccessFile open = Objects.requireNonNull(disk);
    try {
      open.seek(at);
      // Each request is copied through a native buffer of its size.
      for (long done = 0; done < count; done += WINDOW) {
        open.readFully(target, offset + (int) done, (int) Math.min(WINDOW, count - done));
      }
    } catch (IOException e) {
      String cause =
          e instanceof EOFException
              ? "the file was cut off while it was being read."
              : "cannot read it: " + e.getMessage() + ".";
      InputException failure = new InputException(file, cause);
      failure.initCause(e);
      throw failure;
    }
  }

  @Override
  public void close() throws IOException {
    if (disk != null) {
      disk.close();
    }
    if (temporary != null) {
      Files.deleteIfExists(temporary.toPath());
    }
  }
}
