package org.fenchel.io.image.internal;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Passes an encoder's bytes on, with our metadata in place of a stretch of them. ImageIO's metadata
 * trees would parse and rewrite a colour profile; this keeps it byte for byte.
 *
 * <p>A failure such as a full disk is held back until {@link #close}, so that no error from the
 * encoder's clean-up can hide it. Closing leaves the underlying stream open.
 */
public final class SplicedOutput extends OutputStream {
  private final OutputStream out;
  private final int from;
  private final int to;
  private final byte[] replacement;
  private int position;
  private @Nullable IOException failure;

  /** Replaces the bytes {@code from} to {@code to − 1}, which may be none. */
  public SplicedOutput(OutputStream out, int from, int to, byte[] replacement) {
    this.out = out;
    this.from = from;
    this.to = to;
    this.replacement = replacement;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (failure != null) {
      return;
    }
    try {
      int done = 0;
      for (; done < length && position <= to; done++, position++) {
        if (position == from) {
          out.write(replacement);
        }
        if (position < from || position == to) {
          out.write(bytes[offset + done]);
        }
      }
      out.write(bytes, offset + done, length - done);
    } catch (IOException e) {
      failure = e;
    }
  }

  @Override
  public void close() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }
}
