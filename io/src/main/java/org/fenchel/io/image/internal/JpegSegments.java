package org.fenchel.io.image.internal;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.fenchel.io.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Walks a JPEG file to its end marker, collects the metadata, and moves the segments that the
 * decoder needs to the front of the array.
 *
 * <p>Without the profile the decoder converts no colours. It also reports only its first warning,
 * so harmless oddities are removed here, lest they hide damage.
 */
public final class JpegSegments {
  public static final int APP0 = 0xe0;
  public static final int APP2 = 0xe2;
  public static final String PROFILE_LABEL = "ICC_PROFILE\0";

  private static final int BASELINE = 0xc0;
  private static final int EXTENDED = 0xc1;
  private static final int PROGRESSIVE = 0xc2;
  private static final int HUFFMAN_TABLES = 0xc4;
  private static final int END = 0xd9;
  private static final int SCAN = 0xda;
  private static final int QUANTISATION_TABLES = 0xdb;
  private static final int RESTART_INTERVAL = 0xdd;
  private static final int APP1 = 0xe1;
  private static final int APP14 = 0xee;

  /** The size of the picture. */
  public record Frame(int width, int height, int components, boolean progressive) {}

  private final Path file;
  private final byte[] bytes;
  private final ByteBuffer buffer;
  private final List<String> warnings;
  private final TreeMap<Integer, byte[]> profileParts = new TreeMap<>();
  private @Nullable Frame frame;
  private @Nullable Resolution density;
  private @Nullable Exif exif;
  private int adobeTransform;
  private long scanBytes;
  private int keptBytes = 2;

  public JpegSegments(Path file, byte[] bytes, List<String> warnings) throws InputException {
    this.file = file;
    this.bytes = bytes;
    this.buffer = ByteBuffer.wrap(bytes);
    this.warnings = warnings;
    int at = nextMarker(2);
    while ((bytes[at + 1] & 0xff) != END) {
      at = nextMarker(take(at));
    }
    keep(at, at + 2);
  }

  public Frame frame() throws InputException {
    if (frame == null || scanBytes == 0) {
      throw new InputException(file, "the JPEG is damaged: it ends without any pixel data.");
    }
    return frame;
  }

  public int keptBytes() {
    return keptBytes;
  }

  public long scanBytes() {
    return scanBytes;
  }

  /** Tells whether four components are YCCK, not CMYK. */
  public boolean isYcck() {
    return adobeTransform != 0;
  }

  public Orientation orientation() {
    return exif == null ? Orientation.UPRIGHT : exif.orientation();
  }

  public Metadata metadata() {
    ByteArrayOutputStream profile = new ByteArrayOutputStream();
    for (byte[] part : profileParts.values()) {
      profile.writeBytes(part);
    }
    byte[] whole = profile.toByteArray();
    if (whole.length >= 4 && ByteBuffer.wrap(whole).getInt() > whole.length) {
      warnings.add("The colour profile is damaged, and is left out.");
      whole = new byte[0];
    }
    Resolution resolution = density;
    boolean physical = resolution != null && resolution.unit() != Resolution.Unit.NONE;
    if (!physical && exif != null && exif.resolution() != null) {
      resolution = exif.resolution();
    }
    return new Metadata(whole, new byte[0], resolution);
  }

  /** Finds the next marker that is not a stuffed zero, a fill byte or a restart. */
  private int nextMarker(int from) throws InputException {
    for (int at = from; at < bytes.length - 1; at++) {
      if (bytes[at] == -1) {
        int code = bytes[at + 1] & 0xff;
        if (code != 0 && code != 0xff && (code & 0xf8) != 0xd0) {
          return at;
        }
      }
    }
    throw cutOff();
  }

  /** Handles the segment at a marker, and returns its end. */
  private int take(int at) throws InputException {
    if (bytes.length - at < 4 || buffer.getChar(at + 2) > bytes.length - at - 2) {
      throw cutOff();
    }
    int code = bytes[at + 1] & 0xff;
    int data = at + 4;
    int end = at + 2 + buffer.getChar(at + 2);
    if (end < data || code < BASELINE || code == 0xd8) {
      throw damaged(at);
    }
    switch (code) {
      case BASELINE, EXTENDED, PROGRESSIVE -> {
        if (end - data < 6 || frame != null) {
          throw damaged(at);
        }
        if (bytes[data] != 8) {
          throw unsupported((bytes[data] & 0xff) + "-bit");
        }
        int height = buffer.getChar(data + 1);
        frame =
            new Frame(
                buffer.getChar(data + 3), height, bytes[data + 5] & 0xff, code == PROGRESSIVE);
        keep(at, end);
      }
      case 0xc3, 0xf7 -> throw unsupported("lossless");
      case 0xc5, 0xc6, 0xc7 -> throw unsupported("hierarchical");
      case 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf -> throw unsupported("arithmetic-coded");
      case HUFFMAN_TABLES, QUANTISATION_TABLES, RESTART_INTERVAL -> keep(at, end);
      case SCAN -> {
        return takeScan(at, end);
      }
      default -> takeApplicationData(code, at, end);
    }
    return end;
  }

  private int takeScan(int at, int headerEnd) throws InputException {
    if (frame == null || headerEnd - at < 10) {
      throw damaged(at);
    }
    if (!frame.progressive()) {
      // Some phones write zeros for the range of coefficients, which a sequential scan ignores.
      buffer.put(headerEnd - 3, new byte[] {0, 63, 0});
    }
    int end = nextMarker(headerEnd);
    scanBytes += end - headerEnd;
    keep(at, end);
    return end;
  }

  private void takeApplicationData(int code, int at, int end) {
    int data = at + 4;
    int length = end - data;
    String label = new String(bytes, data, Math.min(length, 12), StandardCharsets.ISO_8859_1);
    if (code == APP0 && label.startsWith("JFIF\0") && length >= 14) {
      Resolution.Unit unit =
          switch (bytes[data + 7]) {
            case 1 -> Resolution.Unit.INCH;
            case 2 -> Resolution.Unit.CENTIMETRE;
            default -> Resolution.Unit.NONE;
          };
      int x = buffer.getChar(data + 8);
      int y = buffer.getChar(data + 10);
      density = unit == Resolution.Unit.NONE && x == y ? null : Resolution.of(x, y, unit);
      // Any other major version draws a warning.
      bytes[data + 5] = 1;
      keep(at, end);
    } else if (code == APP1 && label.startsWith("Exif\0") && exif == null) {
      exif = Exif.read(file, bytes, data, length, warnings);
    } else if (code == APP2 && label.equals(PROFILE_LABEL) && length >= 14) {
      profileParts.put(bytes[data + 12] & 0xff, Arrays.copyOfRange(bytes, data + 14, end));
    } else if (code == APP14 && label.startsWith("Adobe") && length >= 12) {
      adobeTransform = bytes[data + 11];
      keep(at, end);
    }
  }

  private void keep(int from, int to) {
    System.arraycopy(bytes, from, bytes, keptBytes, to - from);
    keptBytes += to - from;
  }

  private InputException cutOff() {
    return new InputException(
        file, "the JPEG is cut off: it ends at byte " + bytes.length + ", before its end marker.");
  }

  private InputException damaged(int at) {
    return new InputException(
        file, "the JPEG is damaged: the segment at byte " + at + " is invalid.");
  }

  private InputException unsupported(String kind) {
    return new InputException(file, kind + " JPEG cannot be read. Convert it to PNG or TIFF.");
  }
}
