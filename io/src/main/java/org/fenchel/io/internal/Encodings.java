package org.fenchel.io.internal;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Tells how text was saved. Every reader of text asks here, so all take the same files. */
public final class Encodings {
  private Encodings() {}

  /**
   * Returns the encoding that a file's first four bytes show: UTF-32, UTF-16, or else UTF-8.
   * Without a byte-order mark, UTF-16 shows as Latin text with every other byte zero.
   */
  public static Charset of(byte[] bytes, int length) {
    if (length < Integer.BYTES) {
      return StandardCharsets.UTF_8;
    }
    int head = ByteBuffer.wrap(bytes).getInt();
    if (head == 0xfffe0000 || head == 0xfeff) {
      return Charset.forName("UTF-32");
    }
    if (head >>> 16 == 0xfffe || head >>> 16 == 0xfeff) {
      return StandardCharsets.UTF_16;
    }
    boolean evenZero = (head & 0xff00ff00) == 0;
    boolean oddZero = (head & 0x00ff00ff) == 0;
    if (evenZero == oddZero) {
      return StandardCharsets.UTF_8;
    }
    return evenZero ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  /** Returns the encoding of bytes that are not UTF-8. */
  public static Charset legacy() {
    return Charset.forName("windows-1252");
  }

  /** Decodes a range as UTF-8, or else as Windows-1252. */
  public static String decode(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      if (bytes[at] < 0) {
        try {
          ByteBuffer encoded = ByteBuffer.wrap(bytes, from, to - from);
          return StandardCharsets.UTF_8.newDecoder().decode(encoded).toString();
        } catch (CharacterCodingException e) {
          return new String(bytes, from, to - from, legacy());
        }
      }
    }
    return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
  }
}
