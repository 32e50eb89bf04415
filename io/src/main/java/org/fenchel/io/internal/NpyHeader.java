package org.fenchel.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fenchel.io.InputException;

/**
 * The start of a {@code .npy} file of version 1, 2 or 3.
 *
 * @param fortranOrder whether the first axis varies fastest, instead of the last
 * @param shape the extents, of which a scalar has none
 * @param length the number of bytes before the first element
 */
public record NpyHeader(NpyType type, boolean fortranOrder, List<Long> shape, int length) {
  static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};

  private static final int MAX_TEXT = 1 << 20;

  /** Tells whether these first bytes of a file are those of a {@code .npy} file. */
  public static boolean matches(byte[] start) {
    return start.length >= MAGIC.length
        && Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  /** Reads a header, and leaves the stream at the first element. */
  public static NpyHeader read(Path file, InputStream in) throws IOException {
    byte[] start = take(file, in, MAGIC.length + 2);
    if (!matches(start)) {
      throw new InputException(file, "this is not a .npy file.");
    }
    int version = start[MAGIC.length] & 0xff;
    if (version < 1 || version > 3) {
      throw new InputException(file, "this is .npy version " + version + "; 1 to 3 can be read.");
    }
    byte[] size = take(file, in, version == 1 ? 2 : 4);
    long textLength = 0;
    for (int i = 0; i < size.length; i++) {
      textLength |= (size[i] & 0xffL) << (8 * i);
    }
    if (textLength > MAX_TEXT) {
      throw damaged(file, "it claims to be " + textLength + " bytes long");
    }
    String text = new String(take(file, in, (int) textLength), StandardCharsets.UTF_8);
    text = text.replace('"', '\'');
    return new NpyHeader(
        parseType(file, valueOf(file, text, "descr")),
        parseOrder(file, valueOf(file, text, "fortran_order")),
        parseShape(file, valueOf(file, text, "shape")),
        start.length + size.length + (int) textLength);
  }

  /** Returns the number of bytes that the elements take, or {@code Long.MAX_VALUE} if more. */
  public long dataBytes() {
    long bytes = (long) type.bytes() * type.numbersPerElement();
    for (long extent : shape) {
      bytes = extent != 0 && bytes > Long.MAX_VALUE / extent ? Long.MAX_VALUE : bytes * extent;
    }
    return bytes;
  }

  /** Refuses a header that claims more than a file of at most this length can hold. */
  public void checkFits(Path file, long capacity) throws InputException {
    if (dataBytes() > capacity - length) {
      throw new InputException(
          file,
          "the header claims an array of shape "
              + shapeText()
              + ", which is more than the file holds. It is cut off or damaged.");
    }
  }

  /** Returns the error for a file that ends at this byte, before the array does. */
  public InputException cutOff(Path file, long end) {
    return new InputException(
        file, "the file is cut off at byte " + end + " of " + (length + dataBytes()) + ".");
  }

  /** Returns the error for a file that goes on after the array. */
  public InputException surplus(Path file) {
    return new InputException(
        file,
        "more data follows the array of shape "
            + shapeText()
            + ", from byte "
            + (length + dataBytes())
            + ". Save one array per file.");
  }

  /** Returns the shape as NumPy prints it. */
  public String shapeText() {
    return tuple(shape);
  }

  static String tuple(List<Long> extents) {
    String list = extents.toString();
    return "(" + list.substring(1, list.length() - 1) + (extents.size() == 1 ? ",)" : ")");
  }

  private static byte[] take(Path file, InputStream in, int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new InputException(file, "the file is cut off inside its .npy header.");
    }
    return bytes;
  }

  /** Returns the text of the Python dictionary from the value of a key onwards. */
  private static String valueOf(Path file, String text, String key) throws InputException {
    int at = text.indexOf("'" + key + "'");
    String rest = at < 0 ? "" : text.substring(at + key.length() + 2).stripLeading();
    if (!rest.startsWith(":")) {
      throw damaged(file, "it has no '" + key + "'");
    }
    return rest.substring(1).stripLeading();
  }

  private static NpyType parseType(Path file, String value) throws InputException {
    if (value.startsWith("[")) {
      throw new InputException(file, "this array has named fields. Save a plain array of numbers.");
    }
    int end = value.indexOf('\'', 1);
    if (!value.startsWith("'") || end < 0 || end > 32) {
      throw damaged(file, "'descr' is not the name of a type");
    }
    NpyType type = NpyType.parse(value.substring(1, end));
    if (type == null) {
      throw new InputException(
          file,
          "elements of type "
              + value.substring(0, end + 1)
              + " cannot be read. Save booleans, integers, or floats of up to 64 bits.");
    }
    return type;
  }

  private static boolean parseOrder(Path file, String value) throws InputException {
    if (!value.startsWith("True") && !value.startsWith("False")) {
      throw damaged(file, "'fortran_order' is neither True nor False");
    }
    return value.startsWith("True");
  }

  private static List<Long> parseShape(Path file, String value) throws InputException {
    int end = value.indexOf(')');
    if (!value.startsWith("(") || end < 0) {
      throw damaged(file, "'shape' is not a tuple");
    }
    List<Long> shape = new ArrayList<>();
    // Python 2 wrote long integers as 3L.
    String rest = value.substring(1, end).replace("L", "").strip();
    while (!rest.isEmpty()) {
      int comma = rest.indexOf(',');
      long extent;
      try {
        extent = Long.parseLong(comma < 0 ? rest : rest.substring(0, comma).strip());
      } catch (NumberFormatException e) {
        extent = -1;
      }
      if (extent < 0 || shape.size() == 64) {
        throw damaged(file, "'shape' is not a list of sizes");
      }
      shape.add(extent);
      rest = comma < 0 ? "" : rest.substring(comma + 1).strip();
    }
    return List.copyOf(shape);
  }

  private static InputException damaged(Path file, String cause) {
    return new InputException(file, "the .npy header is damaged: " + cause + ".");
  }
}
