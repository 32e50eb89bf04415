package org.fenchel.io.image.internal;

import javax.imageio.stream.ImageInputStreamImpl;

/** An ImageIO stream over an array. The JDK's own would copy it to a cache or a temporary file. */
public final class MemoryInput extends ImageInputStreamImpl {
  private byte[] bytes;
  private int end;
  private final long statedLength;

  public MemoryInput(byte[] bytes, int end) {
    this(bytes, end, end);
  }

  public MemoryInput(byte[] bytes, int end, long statedLength) {
    this.bytes = bytes;
    this.end = end;
    this.statedLength = statedLength;
  }

  @Override
  public int read() {
    bitOffset = 0;
    return streamPos < end ? bytes[(int) streamPos++] & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) {
    bitOffset = 0;
    if (streamPos >= end) {
      return length == 0 ? 0 : -1;
    }
    int count = (int) Math.min(length, end - streamPos);
    System.arraycopy(bytes, (int) streamPos, target, offset, count);
    streamPos += count;
    return count;
  }

  @Override
  public long length() {
    return statedLength;
  }

  /** Lets go of the array, which the superclass's finalizer would keep for another collection. */
  @Override
  public void close() {
    bytes = new byte[0];
    end = 0;
  }
}
