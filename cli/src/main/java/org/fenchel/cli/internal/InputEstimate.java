package org.fenchel.cli.internal;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.fenchel.io.InputException;
import org.fenchel.io.internal.InputFiles;
import org.fenchel.io.internal.NpyHeader;

/**
 * An estimate of what a file holds: from the header of an image or an array, and from the density
 * at the start of text. It judges nothing. A damaged file gets a guess, and its job will say what
 * is wrong.
 *
 * @param numbers how many numbers it holds
 * @param columns the words on the first line of text, or else 0
 * @param isLibsvm whether that line has an {@code index:value}
 */
public record InputEstimate(long numbers, long columns, boolean isLibsvm) {
  static final InputEstimate UNKNOWN = new InputEstimate(0, 0, false);

  private static final int LONGEST_LINE = 1 << 22;
  private static final Pattern ENTRY = Pattern.compile("[ \\t]\\d+:[^\\s:,;]+(\\s|$)");
  private static final int SAMPLE = 1 << 13;
  private static final double MOST = 1e12;
  private static final int MOST_PAGES = 1 << 16;

  /** Returns a size of 0 for a file that cannot be read, and for a pipe, which can be read once. */
  public static InputEstimate of(Path file) {
    try {
      return Files.isRegularFile(file) ? ofRegular(file) : UNKNOWN;
    } catch (IOException e) {
      return UNKNOWN;
    }
  }

  private static InputEstimate ofRegular(Path file) throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      return measure(file, in);
    } catch (InputException | EOFException | IndexOutOfBoundsException e) {
      return of((double) Files.size(file));
    }
  }

  private static InputEstimate of(double numbers) {
    return of(numbers, new byte[0]);
  }

  private static InputEstimate of(double numbers, byte[] firstLine) {
    return new InputEstimate(
        (long) Math.max(0, Math.min(MOST, numbers)),
        words(firstLine),
        ENTRY.matcher(new String(firstLine, StandardCharsets.ISO_8859_1)).find());
  }

  private static InputEstimate measure(Path file, InputStream opened) throws IOException {
    boolean packed = opened instanceof GZIPInputStream;
    PushbackInputStream in = new PushbackInputStream(opened, SAMPLE);
    byte[] start = in.readNBytes(SAMPLE);
    in.unread(start);
    ByteBuffer header = ByteBuffer.wrap(start);
    int magic = header.getInt(0);
    if (magic == 0x89504e47) {
      boolean colour = (header.get(25) & 2) != 0;
      return of((double) header.getInt(16) * header.getInt(20) * (colour ? 3 : 1));
    }
    if (magic >>> 16 == 0xffd8) {
      return of(jpeg(in));
    }
    if (NpyHeader.matches(start)) {
      NpyHeader array = NpyHeader.read(file, in);
      return of((double) array.dataBytes() / array.type().bytes());
    }
    if (magic >>> 16 == 0 && (magic >> 8) >= 8) {
      double count = 1;
      for (int axis = 0; axis < (magic & 0xff); axis++) {
        count *= header.getInt(4 + 4 * axis);
      }
      return of(count);
    }
    double size = packed ? unpackedSize(file) : (double) Files.size(file);
    if (List.of(0x49492a00, 0x4d4d002a, 0x49492b00, 0x4d4d002b).contains(magic)) {
      return of(packed ? size : tiff(file, header));
    }
    // A cell of a zipped spreadsheet takes about as much room as a short number in text.
    return magic == 0x504b0304
        ? of(size / 4)
        : of(size * words(start) / start.length, firstLine(in));
  }

  private static byte[] firstLine(InputStream text) throws IOException {
    InputStream in = new BufferedInputStream(text);
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int sign = in.read();
        sign >= 0 && sign != '\n' && sign != '\r' && line.size() < LONGEST_LINE;
        sign = in.read()) {
      line.write(sign);
    }
    return line.toByteArray();
  }

  /** Gzip ends with the size modulo 2³². */
  private static double unpackedSize(Path file) throws IOException {
    try (RandomAccessFile packed = new RandomAccessFile(file.toFile(), "r")) {
      packed.seek(packed.length() - Integer.BYTES);
      long stated = Integer.toUnsignedLong(Integer.reverseBytes(packed.readInt()));
      return (double) (stated >= packed.length() ? stated : 4 * packed.length());
    }
  }

  private static int words(byte[] text) {
    int words = 0;
    boolean inside = false;
    for (byte sign : text) {
      boolean separates = " \t\r\n,;".indexOf(sign) >= 0;
      words += !separates && !inside ? 1 : 0;
      inside = sign == 0 ? inside : !separates;
    }
    return words;
  }

  private static double jpeg(InputStream stream) throws IOException {
    DataInputStream in = new DataInputStream(stream);
    in.skipNBytes(2);
    while (true) {
      int marker = in.readUnsignedShort();
      int length = in.readUnsignedShort();
      if (marker >= 0xffc0 && marker <= 0xffc3) {
        in.skipNBytes(1);
        return (double) in.readUnsignedShort() * in.readUnsignedShort() * in.readUnsignedByte();
      }
      if (marker >> 8 != 0xff) {
        throw new EOFException();
      }
      in.skipNBytes(length - 2);
    }
  }

  /** Sums the pages. ImageJ's largest stacks have one directory, so the length counts too. */
  private static double tiff(Path file, ByteBuffer header) throws IOException {
    header.order(header.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    int word = header.getShort(2) == 43 ? 8 : 4;
    int countSize = word == 8 ? 8 : 2;
    int entrySize = 4 + 2 * word;
    double count = 0;
    try (RandomAccessFile tiff = new RandomAccessFile(file.toFile(), "r")) {
      long at = unsigned(header, word, word);
      for (int page = 0; at > 0 && at < tiff.length() && page < MOST_PAGES; page++) {
        int entries = (int) unsigned(read(tiff, at, countSize, header), 0, countSize) & 0xfff;
        ByteBuffer fields = read(tiff, at + countSize, entries * entrySize + word, header);
        double samples = 1;
        for (int entry = 0; entry < entries * entrySize; entry += entrySize) {
          int tag = fields.getChar(entry);
          int type = fields.getChar(entry + 2);
          // The width, the height and the samples of a pixel.
          if (tag == 256 || tag == 257 || tag == 277) {
            samples *=
                (double) unsigned(fields, entry + 4 + word, type == 3 ? 2 : type == 4 ? 4 : word);
          }
        }
        count += samples;
        at = unsigned(fields, entries * entrySize, word);
      }
      return Math.max(count, (double) tiff.length() / Double.BYTES);
    }
  }

  private static ByteBuffer read(RandomAccessFile file, long at, int length, ByteBuffer like)
      throws IOException {
    byte[] bytes = new byte[length];
    file.seek(at);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(like.order());
  }

  private static long unsigned(ByteBuffer bytes, int at, int size) {
    return size == 2
        ? bytes.getChar(at)
        : size == 4 ? Integer.toUnsignedLong(bytes.getInt(at)) : bytes.getLong(at);
  }
}
