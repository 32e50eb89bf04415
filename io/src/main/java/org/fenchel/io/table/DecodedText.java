package org.fenchel.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.fenchel.io.internal.Encodings;

/**
 * The characters of a file in UTF-8, UTF-16 or UTF-32. Bytes that are not UTF-8 are Windows-1252,
 * however late the first of them comes, so the file is read once and may be a pipe.
 */
final class DecodedText extends Reader {
  private static final int BUFFER = 1 << 16;

  private final InputStream in;
  private final List<String> notes;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).limit(0);
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).limit(0);
  private boolean ended;
  private String legacy = "";

  DecodedText(InputStream in, List<String> notes) throws IOException {
    this.in = in;
    this.notes = notes;
    fill();
    Charset charset = Encodings.of(bytes.array(), bytes.limit());
    decoder = charset.newDecoder();
    if (!charset.equals(StandardCharsets.UTF_8)) {
      decoder.onMalformedInput(CodingErrorAction.REPLACE);
    }
  }

  private void fill() throws IOException {
    bytes.compact();
    int wanted = bytes.remaining();
    int count = in.readNBytes(bytes.array(), bytes.position(), wanted);
    ended = count < wanted;
    bytes.position(bytes.position() + count).flip();
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    if (!chars.hasRemaining()) {
      if (!ended) {
        fill();
      }
      // No byte makes more than one character, so there is room for all.
      chars.clear();
      while (decoder.decode(bytes, chars, ended).isError()) {
        chars.put(legacy(bytes.get()));
      }
      if (!chars.flip().hasRemaining()) {
        return -1;
      }
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  private char legacy(byte code) {
    if (legacy.isEmpty()) {
      notes.add("The text is not UTF-8, and was read as Windows-1252.");
      byte[] all = new byte[256];
      for (int i = 0; i < all.length; i++) {
        all[i] = (byte) i;
      }
      legacy = new String(all, Encodings.legacy());
    }
    return legacy.charAt(code & 0xff);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
