package org.fenchel.kernel.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;

/** Finds out before a long job that a disk has too little room for it. */
public final class DiskSpace {
  private static final long MEBIBYTE = 1 << 20;

  private DiskSpace() {}

  /**
   * Checks that a folder has room for a file. Nothing is reserved, and a file system that reports
   * no size passes.
   *
   * @throws IOException with the bytes needed and free, if they do not suffice
   */
  public static void require(Path folder, long bytes) throws IOException {
    // Unlike a FileStore, a File needs no search of the mount table.
    File place = folder.toFile();
    long free = place.getUsableSpace();
    if (bytes > free && place.getTotalSpace() > 0) {
      throw new IOException(
          "The disk of "
              + folder
              + " is too full: "
              + amount(bytes)
              + " are needed, and "
              + amount(free)
              + " are free.");
    }
  }

  private static String amount(long bytes) {
    return bytes + " bytes (" + Math.round((double) bytes / MEBIBYTE) + " MiB)";
  }
}
