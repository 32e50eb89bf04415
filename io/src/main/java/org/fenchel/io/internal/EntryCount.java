package org.fenchel.io.internal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fenchel.kernel.internal.Workers;

/**
 * Counts the colons of a long LIBSVM text beforehand, which is far quicker than parsing it. Its
 * entries can then go straight into arrays of their final length.
 */
final class EntryCount {
  private static final long SHORTEST_FILE = 1 << 23;
  private static final int PIECE = 1 << 16;
  private static final long ONES = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f * ONES;

  private EntryCount() {}

  /** Returns the number of entries to expect, or 0 for a pipe or a short or packed file. */
  static long of(Path file, Workers workers) throws IOException {
    long size = Files.isRegularFile(file) ? Files.size(file) : 0;
    if (size < SHORTEST_FILE) {
      return 0;
    }
    long[] counts = new long[workers.threads()];
    long share = size / counts.length + 1;
    workers.run(
        counts.length,
        (worker, part) -> {
          try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            boolean gzip = in.readUnsignedShort() == 0x1f8b;
            counts[part] = gzip ? 0 : count(in, part * share, Math.min(size, (part + 1) * share));
          } catch (IOException e) {
            // The count is only a forecast, and the parser will meet the fault and report it.
            counts[part] = 0;
          }
        });
    long total = 0;
    for (long count : counts) {
      total += count;
    }
    // The shortest entry is four bytes, as in " 1:1".
    return Math.min(total, size / 4);
  }

  /** Counts in the lines that start in a range, which takes the state at its start along. */
  private static long count(RandomAccessFile in, long from, long to) throws IOException {
    byte[] bytes = new byte[PIECE];
    ByteBuffer view = ByteBuffer.wrap(bytes);
    long count = 0;
    boolean passing = from > 0;
    byte previous = 0;
    in.seek(from);
    for (long at = from; ; ) {
      int length = in.read(bytes);
      if (length <= 0) {
        return count;
      }
      boolean whole = length == PIECE && at + length <= to && !passing && previous != 'd';
      int colons = whole ? plainColons(view) : -1;
      for (int i = 0; colons < 0 && i < length; i++) {
        byte b = bytes[i];
        boolean lineBreak = b == '\n' || b == '\r';
        if (lineBreak && at + i >= to) {
          return count;
        }
        passing = !lineBreak && (passing || b == '#');
        count += b == ':' && !passing && previous != 'd' ? 1 : 0;
        previous = b;
      }
      count += Math.max(0, colons);
      previous = bytes[length - 1];
      at += length;
    }
  }

  /** Returns the number of colons, or −1 if there may be a comment or a {@code qid:}. */
  private static int plainColons(ByteBuffer view) {
    int colons = 0;
    long doubtful = 0;
    for (int i = 0; i < PIECE; i += 8) {
      long word = view.getLong(i);
      colons += Long.bitCount(matches(word, ':'));
      doubtful |= matches(word, '#') | matches(word, 'd');
    }
    return doubtful == 0 ? colons : -1;
  }

  /** Sets the top bit of the bytes that equal the given one, and clears all others. */
  private static long matches(long word, char wanted) {
    long difference = word ^ (wanted * ONES);
    return ~(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS);
  }
}
