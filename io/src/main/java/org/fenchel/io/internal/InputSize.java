package org.fenchel.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/**
 * What is known of the length of an input before it is read, to test a header's claims against.
 *
 * @param atMost an upper bound in bytes, which for a pipe is {@code Long.MAX_VALUE}
 * @param exact whether the bound is the length
 */
public record InputSize(long atMost, boolean exact) {
  /** The most that deflate can expand: a match of 258 bytes costs at least two bits. */
  public static final int DEFLATE_RATIO = 1032;

  /** Returns the size of a stream as {@link InputFiles#open} returned it. */
  public static InputSize of(Path file, InputStream opened) throws IOException {
    if (!Files.isRegularFile(file)) {
      return new InputSize(Long.MAX_VALUE, false);
    }
    long stored = Files.size(file);
    return opened instanceof GZIPInputStream
        ? new InputSize(stored * DEFLATE_RATIO, false)
        : new InputSize(stored, true);
  }
}
