package org.fenchel.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * Streams the numbers of a {@code .npy} array of any rank, in the order they are stored. A complex
 * element comes as its real and then its imaginary part. The caller closes the stream.
 */
public final class NpyReader {
  private static final int BUFFER = 1 << 16;

  private final Path file;
  private final InputStream in;
  private final NpyHeader header;
  private final ByteBuffer buffer;
  private long position;

  private NpyReader(Path file, InputStream in, NpyHeader header) {
    this.file = file;
    this.in = in;
    this.header = header;
    this.buffer = ByteBuffer.allocate(BUFFER).order(header.type().order());
    this.position = header.length();
  }

  /**
   * Reads the header, and refuses it if it claims more than there can be.
   *
   * @param capacity the most bytes that the stream can hold, from {@link InputSize#atMost}
   */
  public static NpyReader open(Path file, InputStream in, long capacity) throws IOException {
    return after(NpyHeader.read(file, in), file, in, capacity);
  }

  /** Goes on after a header that has been read, which may be that of another format. */
  public static NpyReader after(NpyHeader header, Path file, InputStream in, long capacity)
      throws IOException {
    header.checkFits(file, capacity);
    return new NpyReader(file, in, header);
  }

  public NpyHeader header() {
    return header;
  }

  /** Reads the next {@code count} numbers, unscaled. NaN and infinity are left to the caller. */
  public void read(double[] target, int offset, int count) throws IOException {
    NpyType type = header.type();
    int done = 0;
    while (done < count) {
      int numbers = Math.min(count - done, BUFFER / type.bytes());
      int bytes = in.readNBytes(buffer.array(), 0, numbers * type.bytes());
      position += bytes;
      if (bytes < numbers * type.bytes()) {
        throw header.cutOff(file, position);
      }
      type.decode(buffer, target, offset + done, numbers);
      done += numbers;
    }
  }

  /** Checks that nothing follows the last number, which also verifies a gzip checksum. */
  public void finish() throws IOException {
    if (in.read() >= 0) {
      throw header.surplus(file);
    }
  }
}
