package org.fenchel.io.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.fenchel.io.InputException;
import org.jspecify.annotations.Nullable;

/**
 * A text file as blocks of whole lines of bytes. It unpacks gzip, drops a byte-order mark, and
 * recodes UTF-16, so that a parser of ASCII syntax sees the same bytes however the file was saved.
 */
public final class TextSource implements AutoCloseable {
  private static final int BLOCK_BYTES = 1 << 20;

  /** A parser may look this far beyond the end of a block. */
  private static final int PADDING = 32;

  private final Path file;
  private final InputStream in;
  private byte[] carried = new byte[0];
  private int returned;
  private @Nullable Filter filter;
  private boolean ended;
  private boolean endedInAWord;

  /** Whole lines, the last of which ends in a line break too. The array can be used again. */
  public static final class Block {
    private byte[] bytes = new byte[0];
    private int length;

    public byte[] bytes() {
      return bytes;
    }

    public int length() {
      return length;
    }
  }

  /** Sees each line of the text once, and may keep the last ones from the reader. */
  public interface Filter {
    /** Returns where the reader's share of these whole lines ends. */
    int keep(byte[] bytes, int from, int to) throws InputException;
  }

  private TextSource(Path file, InputStream in) {
    this.file = file;
    this.in = in;
  }

  public static TextSource open(Path file) throws IOException {
    return of(file, InputFiles.open(file));
  }

  /** Takes over a stream that is unpacked already. */
  public static TextSource of(Path file, InputStream opened) throws IOException {
    PushbackInputStream in = new PushbackInputStream(opened, 4);
    try {
      byte[] head = in.readNBytes(4);
      int mark =
          head.length >= 3
                  && head[0] == (byte) 0xef
                  && head[1] == (byte) 0xbb
                  && head[2] == (byte) 0xbf
              ? 3
              : 0;
      in.unread(head, mark, head.length - mark);
      return new TextSource(file, recoded(in, head));
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static InputStream recoded(InputStream in, byte[] head) {
    Charset charset = Encodings.of(head, head.length);
    return charset.equals(StandardCharsets.UTF_8)
        ? in
        : new Narrowed(new InputStreamReader(in, charset));
  }

  /** Sets the filter, before anything is read. */
  public void filter(Filter lines) {
    filter = lines;
  }

  /** Fills the block with the next lines, or returns false at the end of the file. */
  public boolean next(Block block) throws IOException {
    while (fill(block)) {
      int seen = Math.min(returned, block.length);
      returned -= seen;
      if (filter != null) {
        int kept = filter.keep(block.bytes, seen, block.length);
        endedInAWord &= kept == block.length;
        block.length = kept;
      }
      if (block.length > 0) {
        return true;
      }
    }
    return false;
  }

  /** Where a block ends depends on the text alone, not on the array that is used again. */
  private boolean fill(Block block) throws IOException {
    int limit = Math.max(BLOCK_BYTES, carried.length + BLOCK_BYTES / 2);
    if (block.bytes.length < limit + PADDING) {
      block.bytes = new byte[limit + PADDING];
    }
    System.arraycopy(carried, 0, block.bytes, 0, carried.length);
    int filled = carried.length;
    int cut = 0;
    while (cut == 0 && !ended) {
      if (filled == limit) {
        if (filled >= ReadLimits.ALLOWANCE) {
          throw ReadLimits.tooLong(file, "a line");
        }
        limit = Math.min(2 * filled, ReadLimits.ALLOWANCE);
        block.bytes = Arrays.copyOf(block.bytes, limit + PADDING);
      }
      filled += in.readNBytes(block.bytes, filled, limit - filled);
      ended = filled < limit;
      cut = afterLastBreak(block.bytes, filled);
    }
    if (ended && cut < filled) {
      byte last = block.bytes[filled - 1];
      endedInAWord |= last > ' ';
      if (last != '\n') {
        block.bytes[filled++] = '\n';
      }
      cut = filled;
    }
    carried = Arrays.copyOfRange(block.bytes, cut, filled);
    block.length = cut;
    return cut > 0;
  }

  /** A carriage return at the very end may be half of a pair, so it does not count. */
  private static int afterLastBreak(byte[] bytes, int length) {
    int end = length;
    while (end > 0 && bytes[end - 1] != '\n' && (bytes[end - 1] != '\r' || end == length)) {
      end--;
    }
    return end;
  }

  /** Returns whether the file, read to its end, had neither a line break nor a blank there. */
  public boolean endedInAWord() {
    return endedInAWord;
  }

  /** Puts the lines of the latest block back, from a position on. */
  public void unread(Block block, int from) {
    byte[] joined = Arrays.copyOfRange(block.bytes, from, block.length + carried.length);
    System.arraycopy(carried, 0, joined, block.length - from, carried.length);
    carried = joined;
    returned += block.length - from;
  }

  /** Returns the position after the line break at or after {@code from}. */
  public static int nextLine(byte[] bytes, int from, int length) {
    int at = from;
    while (bytes[at] != '\n' && bytes[at] != '\r') {
      at++;
    }
    return bytes[at] == '\r' && at + 1 < length && bytes[at + 1] == '\n' ? at + 2 : at + 1;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** Characters as the bytes of UTF-8. */
  private static final class Narrowed extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[1 << 13];
    private ByteArrayInputStream ready = new ByteArrayInputStream(new byte[0]);

    Narrowed(Reader reader) {
      this.reader = reader;
    }

    private InputStream ready() throws IOException {
      if (ready.available() == 0) {
        int count = Math.max(0, reader.read(chars, 0, chars.length - 1));
        if (count > 0 && Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        ready =
            new ByteArrayInputStream(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
      }
      return ready;
    }

    @Override
    public int read() throws IOException {
      return ready().read();
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      return length == 0 ? 0 : ready().read(target, offset, length);
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
